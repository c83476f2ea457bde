//! Rows or columns listed by their number of entries.

/// Circular doubly linked lists. The items come first, then one head for each count.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    /// The previous and the next of each.
    links: Vec<[u32; 2]>,
    items: usize,
}

impl Buckets {
    /// Empty lists for so many items, with counts up to `longest`.
    pub fn reset(&mut self, items: usize, longest: usize) {
        self.items = items;
        self.links.clear();
        self.links.extend((0..(items + longest + 1) as u32).map(|k| [k, k]));
    }

    /// Takes an item off its list, if it is on one.
    #[inline]
    pub fn remove(&mut self, item: u32) {
        let [previous, next] = std::mem::replace(&mut self.links[item as usize], [item; 2]);
        self.links[previous as usize][1] = next;
        self.links[next as usize][0] = previous;
    }

    /// Moves an item to the front of the list for `count`.
    #[inline]
    pub fn place(&mut self, item: u32, count: usize) {
        self.remove(item);
        let head = self.items + count;
        let next = std::mem::replace(&mut self.links[head][1], item);
        self.links[next as usize][0] = item;
        self.links[item as usize] = [head as u32, next];
    }

    #[inline]
    pub fn first(&self, count: usize) -> Option<u32> {
        self.after((self.items + count) as u32)
    }

    #[inline]
    pub fn after(&self, item: u32) -> Option<u32> {
        Some(self.links[item as usize][1]).filter(|&next| (next as usize) < self.items)
    }
}
