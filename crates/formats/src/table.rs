//! Looks up the names of a file.

use foldhash::HashMap;

/// The bytes of a short name, then its length.
type Packed = [u8; 12];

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
