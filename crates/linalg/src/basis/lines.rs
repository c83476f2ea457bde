//! The rows or the columns of a sparse matrix, each of which can grow.

/// No row, column or step.
pub(super) const NONE: u32 = u32::MAX;

/// Twelve bytes, so that a short line lies in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub index: u32,
    pub value: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
    /// How many of its entries came with updates.
    pub added: u32,
}

/// The room that a line gets when it first grows.
const FIRST_ROOM: u32 = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    pub spans: Vec<Span>,
    pub entries: Vec<Entry>,
    /// So many lines at the start are empty, if they were last laid out by [`Self::transpose`].
    pub leading_empty: usize,
}

/// A length as an offset.
#[inline]
pub(super) fn offset(length: usize) -> u32 {
    length.try_into().expect("the factors of a basis have under 2³² entries")
}

impl Lines {
    pub fn clear(&mut self) {
        self.spans.clear();
        self.entries.clear();
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub fn line(&self, k: usize) -> &[Entry] {
        let Span { start, end, .. } = self.spans[k];
        &self.entries[start as usize..end as usize]
    }

    #[inline]
    pub fn push(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let start = self.entries.len() as u32;
        entries.into_iter().for_each(|entry| self.entries.push(entry));
        self.spans.push(Span { start, end: offset(self.entries.len()), added: 0 });
    }

    /// Adds an entry to line `k`. The line moves to the end, with room to spare, whenever the
    /// number of entries added to it has doubled.
    #[inline]
    fn append(&mut self, k: usize, entry: Entry) {
        let span = &mut self.spans[k];
        if span.added == 0 || (span.added >= FIRST_ROOM && span.added.is_power_of_two()) {
            let start = self.entries.len() as u32;
            self.entries.extend_from_within(span.start as usize..span.end as usize);
            (span.start, span.end) = (start, self.entries.len() as u32);
            let limit = self.entries.len() + span.added.max(FIRST_ROOM) as usize;
            self.entries.resize(offset(limit) as usize, Entry::default());
        }
        self.entries[span.end as usize] = entry;
        span.end += 1;
        span.added += 1;
    }

    /// Adds a line to these, and the same entries to their `transpose`.
    pub fn border(&mut self, transpose: &mut Self, entries: impl Iterator<Item = Entry>) {
        let k = self.count();
        self.push(entries);
        self.spans[k].added = self.spans[k].end - self.spans[k].start;
        transpose.push([]);
        for &Entry { index, value } in self.line(k) {
            transpose.append(index as usize, Entry { index: k as u32, value });
        }
    }

    /// Renames every index, and removes the entries whose new name is not below `count`. The lines
    /// lie in order.
    pub fn rename(&mut self, names: &[u32], count: usize) {
        let mut kept = 0;
        for span in &mut self.spans {
            let old = span.start as usize..span.end as usize;
            span.start = kept as u32;
            for k in old {
                let Entry { index, value } = self.entries[k];
                let index = names[index as usize];
                self.entries[kept] = Entry { index, value };
                kept += usize::from((index as usize) < count);
            }
            span.end = kept as u32;
        }
        self.entries.truncate(kept);
    }

    /// Becomes the `count` lines of the transpose of `other`, which has no gaps, and of the `more`
    /// entries, each given with its line here.
    pub fn transpose(&mut self, other: &Self, count: usize, more: &[(u32, Entry)]) {
        self.spans.clear();
        self.spans.resize(count, Span::default());
        let spans = &mut self.spans[..];
        other.entries.iter().for_each(|entry| spans[entry.index as usize].end += 1);
        more.iter().for_each(|&(k, _)| spans[k as usize].end += 1);
        self.leading_empty = spans.iter().take_while(|span| span.end == 0).count();
        let mut total = 0;
        for span in spans.iter_mut() {
            let length = span.end;
            (span.start, span.end) = (total, total);
            total += length;
        }
        self.entries.resize(total as usize, Entry::default());
        let entries = &mut self.entries[..];
        let mut place = |k: u32, entry| {
            let end = &mut spans[k as usize].end;
            entries[*end as usize] = entry;
            *end += 1;
        };
        for k in 0..other.count() {
            for &Entry { index, value } in other.line(k) {
                place(index, Entry { index: k as u32, value });
            }
        }
        more.iter().for_each(|&(k, entry)| place(k, entry));
    }
}
