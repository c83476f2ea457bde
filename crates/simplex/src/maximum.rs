//! The largest of many scores, of which few change between two searches.
//!
//! The n scores are cut into blocks of about √n, each with an upper bound. Changing a score costs a
//! store or two, and a search looks only into the blocks whose bound could win.

#[derive(Clone, Default)]
pub(crate) struct Maximum {
    /// The upper halves of the scores' bits, which order as they do and compare many at a time.
    keys: Vec<i32>,
    bounds: Vec<i32>,
    /// A block has 2 to this power scores.
    shift: u32,
}

#[inline]
fn largest(keys: &[i32]) -> i32 {
    keys.iter().fold(0, |largest, &key| largest.max(key))
}

impl Maximum {
    /// The smallest score that counts.
    pub const LEAST: f64 = f64::MIN_POSITIVE;

    /// So many scores of zero.
    pub fn reset(&mut self, count: usize) {
        self.shift = (count.max(1).ilog2() / 2).max(4);
        self.keys.clear();
        self.keys.resize(count, 0);
        self.bounds.clear();
        self.bounds.resize(count.div_ceil(1 << self.shift), 0);
    }

    #[inline]
    pub fn set(&mut self, index: usize, score: f64) {
        let key = (score.to_bits() >> 32) as i32;
        self.keys[index] = key;
        let bound = &mut self.bounds[index >> self.shift];
        if key > *bound {
            *bound = key;
        }
    }

    /// Whether this score is at most [`Self::LEAST`].
    pub fn is_least(&self, index: usize) -> bool {
        self.keys[index] <= (Self::LEAST.to_bits() >> 32) as i32
    }

    fn block(&self, block: usize) -> &[i32] {
        &self.keys[block << self.shift..self.keys.len().min((block + 1) << self.shift)]
    }

    /// The first index of the largest score, if that is above zero.
    pub fn best(&mut self) -> Option<usize> {
        let top = largest(&self.bounds);
        let mut best = self.bounds.iter().position(|&bound| bound == top)?;
        let mut key = largest(self.block(best));
        self.bounds[best] = key;
        if key < top {
            for block in 0..self.bounds.len() {
                let wins = |bound: i32| bound > key || bound == key && block < best;
                if wins(self.bounds[block]) {
                    self.bounds[block] = largest(self.block(block));
                    if wins(self.bounds[block]) {
                        (best, key) = (block, self.bounds[block]);
                    }
                }
            }
        }
        let within = self.block(best).iter().position(|&it| it == key).filter(|_| key > 0)?;
        Some((best << self.shift) + within)
    }
}
