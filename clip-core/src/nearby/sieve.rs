//! Picks those of a few points that may be in a box, without looking at the others.
//!
//! Each axis is divided into slots, and a word has one bit for each point that lies before a slot. The points
//! between two slots are then the difference of two words.

use clip_index::Bounds;

/// The most points in a sieve.
pub(super) const ROOM: usize = u64::BITS as usize;
const SLOTS: usize = 32;

pub(super) struct Sieve {
    low: [f64; 2],
    scale: [f64; 2],
    before: [[u64; SLOTS + 1]; 2],
}

impl Sieve {
    /// An empty sieve, for points within some bounds.
    #[inline]
    pub(super) fn new(bounds: Bounds) -> Self {
        let scale = [SLOTS as f64 / bounds.size(0), SLOTS as f64 / bounds.size(1)];
        Self { low: bounds.low, scale, before: [[0; SLOTS + 1]; 2] }
    }

    #[inline]
    pub(super) fn fill(&mut self, points: impl Iterator<Item = [f64; 2]>) {
        for (at, point) in (0..ROOM).zip(points) {
            (0..2).for_each(|axis| self.before[axis][self.slot(point, axis) + 1] |= 1 << at);
        }
        for before in &mut self.before {
            (1..=SLOTS).for_each(|slot| before[slot] |= before[slot - 1]);
        }
    }

    /// The numbers of the points in a box, and of some others.
    #[inline(always)]
    pub(super) fn within(&self, Bounds { low, high }: Bounds) -> impl Iterator<Item = usize> {
        let between = |axis: usize| {
            self.before[axis][self.slot(high, axis) + 1] & !self.before[axis][self.slot(low, axis)]
        };
        let mut chosen = between(0) & between(1);
        std::iter::from_fn(move || {
            let at = chosen.trailing_zeros() as usize;
            chosen &= chosen.checked_sub(1)?;
            Some(at)
        })
    }

    /// Never falls as the point moves on along the axis, even if the scale is zero or infinite: a NaN gives zero.
    #[inline(always)]
    fn slot(&self, point: [f64; 2], axis: usize) -> usize {
        usize::from(((point[axis] - self.low[axis]) * self.scale[axis]) as u8).min(SLOTS - 1)
    }
}
