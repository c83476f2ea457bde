//! A packed file of several members, one after another, with padding between or after them.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

/// Tapes fill a block with zeros, and scripts, editors and transfers in text mode end a file with a
/// line break or Ctrl-Z. No member starts with one of these.
fn is_padding(byte: u8) -> bool {
    matches!(byte, 0 | 0x1a) || byte.is_ascii_whitespace()
}

/// Passes over any padding, and says whether data follow.
pub(super) fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| is_padding(byte)).count() {
            0 => return Ok(!bytes.is_empty()),
            count => source.consume(count),
        }
    }
}

/// A decoder of one member, which takes no byte past its end.
pub(super) trait Member: Read {
    type Source: BufRead;
    fn start(source: Self::Source) -> Self;
    fn finish(self) -> Self::Source;
}

impl<R: BufRead> Member for GzDecoder<R> {
    type Source = R;

    fn start(source: R) -> Self {
        Self::new(source)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member for BzDecoder<R> {
    type Source = R;

    fn start(source: R) -> Self {
        Self::new(source)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member for XzReader<R> {
    type Source = R;

    fn start(source: R) -> Self {
        Self::new(source, false)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}

/// Decodes all the members of a source. It holds none once the last has ended.
pub(super) struct Members<M>(Option<M>);

impl<M: Member> Members<M> {
    pub fn new(source: M::Source) -> Self {
        Self(Some(M::start(source)))
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(mut source) = self.0.take().map(M::finish)
                && skip_padding(&mut source)?
            {
                self.0 = Some(M::start(source));
            }
        }
        Ok(0)
    }
}
