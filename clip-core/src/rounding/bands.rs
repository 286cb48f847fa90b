//! Tells quickly whether a range of heights meets a fragile row. It errs towards yes.

/// The bands around the fragile rows, with a coarse table in front that dismisses most questions.
pub(super) struct Bands {
    heights: Vec<f64>,
    reach: f64,
    low: f64,
    scale: f64,
    /// How many of the buckets before each one meet a band.
    before: Vec<u32>,
}

impl Bands {
    pub(super) fn new(heights: &[f64], reach: f64, points: usize) -> Self {
        let buckets = (1024 * heights.len()).min(points / 4).max(1);
        let (low, high) =
            (heights.first().map_or(0.0, |y| y - reach), heights.last().map_or(0.0, |y| y + reach));
        let scale = buckets as f64 / (high - low);
        let mut bands = Self { heights: heights.to_vec(), reach, low, scale, before: vec![0; buckets + 4] };
        let mut unmarked = 0;
        for height in heights {
            let (from, to) = (bands.bucket(height - reach).max(unmarked), bands.bucket(height + reach) + 1);
            bands.before[from + 1..=to.max(from)].fill(1);
            unmarked = to;
        }
        bands.before.iter_mut().fold(0, |sum, count| {
            *count += sum;
            *count
        });
        bands
    }

    /// Grows with the height. The first and the last bucket are for what lies beyond all bands.
    #[inline]
    fn bucket(&self, height: f64) -> usize {
        (((height - self.low) * self.scale + 1.0) as u32 as usize).min(self.before.len() - 2)
    }

    /// Whether a band may lie between two heights.
    #[inline]
    pub(super) fn may_meet(&self, a: f64, b: f64) -> bool {
        let (a, b) = (self.bucket(a), self.bucket(b));
        self.before[a.min(b)] != self.before[a.max(b) + 1]
    }

    #[inline]
    pub(super) fn holds(&self, height: f64) -> bool {
        self.may_meet(height, height) && {
            let above = self.heights.partition_point(|&y| y < height - self.reach);
            self.heights.get(above).is_some_and(|&y| y <= height + self.reach)
        }
    }
}
