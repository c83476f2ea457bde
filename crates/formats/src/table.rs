//! Looks up the names of a file.

use foldhash::HashMap;

/// The bytes of a short name, then its length.
type Packed = [u8; 12];

/// How many names [`NameTable::prefetch`] takes.
pub(crate) const BATCH: usize = 32;
/// A table of fewer names than this gains nothing from prefetching.
const FITS_IN_CACHE: usize = 1 << 16;

/// A map from names to indices, which a parser consults once for every nonzero.
///
/// In a large file that time goes to cache misses. A short name is kept in the table itself, which
/// saves the miss of comparing it with its first mention in the text.
#[derive(Default)]
pub(crate) struct NameTable<'a> {
    short: HashMap<Packed, u32>,
    long: HashMap<&'a str, u32>,
}

fn pack(name: &str) -> Option<Packed> {
    let mut packed = Packed::default();
    let (length, bytes) = packed.split_last_mut()?;
    bytes.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
    *length = name.len() as u8;
    Some(packed)
}

impl<'a> NameTable<'a> {
    pub fn get(&self, name: &str) -> Option<u32> {
        match pack(name) {
            Some(packed) => self.short.get(&packed).copied(),
            None => self.long.get(name).copied(),
        }
    }

    /// Brings the places of a [`BATCH`] of names into the cache. One lookup straight after another
    /// lets their misses overlap, which lookups amid the parsing do not.
    pub fn prefetch<'n>(&self, names: impl Iterator<Item = &'n str>) {
        if self.short.len() < FITS_IN_CACHE {
            return;
        }
        let mut keys = [None; BATCH];
        keys.iter_mut().zip(names).for_each(|(key, name)| *key = pack(name));
        for key in keys.iter().flatten() {
            std::hint::black_box(self.short.get(key));
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn insert(&mut self, name: &'a str, index: u32) {
        match pack(name) {
            Some(packed) => self.short.insert(packed, index),
            None => self.long.insert(name, index),
        };
    }
}
