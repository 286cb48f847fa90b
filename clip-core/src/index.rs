//! A type for each kind of index, so that one cannot stand in for another.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Id for usize {
    fn new(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[allow(dead_code, reason = "not every kind of index can be absent")]
            pub(crate) const NONE: Self = Self(u32::MAX);
        }

        impl Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An input point or, beyond those, a crossing.
    VertexId,
    /// The edge from the input point with this index to the next.
    EdgeId,
    /// A run of edges that all descend (even) or all ascend (odd).
    ChainId,
    /// An interval of the status, together with the wall on its left.
    IntervalId,
    /// A y-monotone section of a face.
    SectionId,
    /// A corner of a face.
    CornerId,
    /// A corner that may be the lowest of a ring.
    StartId,
}

/// A vector that only one kind of index can look into.
#[derive(Clone, Debug)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    #[inline(always)]
    pub(crate) fn add(&mut self, item: T) -> I {
        let id = I::new(self.0.len());
        self.0.push(item);
        id
    }

    /// Makes it `count` copies of one item.
    pub(crate) fn reset(&mut self, count: usize, item: T)
    where
        T: Clone,
    {
        self.0.clear();
        self.0.resize(count, item);
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for Table<I, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
