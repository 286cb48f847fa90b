//! A list for each index, stored flat.

use crate::Error;

#[derive(Clone, Debug)]
pub(super) struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and where the last one ends.
    starts: Vec<u32>,
}

impl<T: Copy> Lists<T> {
    /// No lists yet, but room for so many of them, and for so many items.
    pub(super) fn with_room(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { items: Vec::with_capacity(items), starts }
    }

    /// Deals items out to `count` lists, each of which keeps their order.
    pub(super) fn dealt(count: usize, given: &[T], list_of: impl Fn(&T) -> usize) -> Result<Self, Error> {
        narrow(given.len())?;
        // Each list's start is kept one place late, and is moved on to its end as the list fills.
        let mut starts = vec![0; count + 2];
        given.iter().for_each(|item| starts[list_of(item) + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut items = given.to_vec();
        for item in given {
            let next = &mut starts[list_of(item) + 1];
            items[*next as usize] = *item;
            *next += 1;
        }
        starts.pop();
        Ok(Self { items, starts })
    }

    /// Adds an item to the list that is being made.
    #[inline]
    pub(super) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(super) fn end_list(&mut self) -> Result<(), Error> {
        narrow(self.items.len()).map(|end| self.starts.push(end))
    }

    #[inline]
    pub(super) fn of(&self, index: usize) -> &[T] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// A count as an index of 32 bits, or the refusal of a job that has too many.
#[inline]
pub(super) fn narrow(count: usize) -> Result<u32, Error> {
    u32::try_from(count).map_err(|_| Error::TooManyVertices { limit: u32::MAX.into() })
}
