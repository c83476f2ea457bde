//! A whole zstd file. `ruzstd` decodes one frame, and leaves its checksum to the caller.
//!
//! A frame's *window* is how far back its data may refer. `ruzstd` holds that much before it gives
//! out any, and panics if it cannot allocate it. The layout of the header is in RFC 8878, 3.1.1.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::members::skip_padding;

const MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];
/// With this flag a header has no window descriptor, and the window is the frame's whole content.
const SINGLE_SEGMENT: u8 = 1 << 5;
const MAX_BLOCK_BYTES: u64 = 128 << 10;

fn window_size(descriptor: u8) -> u64 {
    (8 + u64::from(descriptor & 7)) << (7 + (descriptor >> 3))
}

/// Decodes all the frames of `source`, and fails before it would hold much over `limit` bytes.
pub(super) struct Frames<R> {
    source: R,
    decoder: FrameDecoder,
    limit: u64,
    window: u64,
    /// The size of the largest buffer that was found to fit in memory.
    affordable: u64,
}

impl<R: BufRead> Frames<R> {
    pub fn new(source: R, limit: u64) -> Self {
        Self { source, decoder: FrameDecoder::new(), limit, window: 0, affordable: 0 }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        let mut head = [0; 6];
        self.source.read_exact(&mut head)?;
        let has_descriptor = head.starts_with(&MAGIC) && head[4] & SINGLE_SEGMENT == 0;
        // Content within the limit refers no further back than that, so a longer window is cut.
        while has_descriptor && head[5] > 0 && window_size(head[5] - 1) >= self.limit {
            head[5] -= 1;
        }
        // A new decoder grows its buffer with the data, where a used one allocates the whole window.
        self.decoder = FrameDecoder::new();
        self.decoder.set_max_window_size(u64::MAX);
        match self.decoder.init(head.chain(&mut self.source)) {
            Ok(()) if self.decoder.content_size() > self.limit => {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            Ok(()) if has_descriptor => self.window = window_size(head[5]),
            Ok(()) => self.window = self.decoder.content_size(),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut rest = (&mut self.source).take(length.into());
                if io::copy(&mut rest, &mut io::sink())? < u64::from(length) {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::DictNotProvided { .. }) => {
                let cause = "it was packed with a zstd dictionary: unpack it with `zstd -d -D`";
                return Err(io::Error::new(io::ErrorKind::Unsupported, cause));
            }
            Err(cause) => return Err(io::Error::other(cause)),
        }
        Ok(())
    }

    /// Makes the allocation that the next block may need, to learn whether the decoder's would fail.
    fn check_memory(&mut self) -> io::Result<()> {
        let decoded = (self.decoder.blocks_decoded() as u64 + 1) * MAX_BLOCK_BYTES;
        let needed = decoded.min(self.window).next_power_of_two() + 2 * MAX_BLOCK_BYTES;
        if needed > self.affordable {
            let mut trial = Vec::<u8>::new();
            trial.try_reserve_exact(needed.try_into().unwrap_or(usize::MAX))?;
            std::hint::black_box(&trial);
            self.affordable = needed;
        }
        Ok(())
    }

    fn check_frame(&self) -> io::Result<()> {
        match self.decoder.get_checksum_from_data() {
            Some(stored) if Some(stored) != self.decoder.get_calculated_checksum() => {
                Err(io::Error::other("wrong checksum"))
            }
            _ => Ok(()),
        }
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 {
            if self.decoder.is_finished() {
                self.check_frame()?;
                if !skip_padding(&mut self.source)? {
                    return Ok(0);
                }
                self.affordable = 0;
                self.start_frame()?;
            } else {
                self.check_memory()?;
                let one = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder.decode_blocks(&mut self.source, one).map_err(io::Error::other)?;
            }
        }
        self.decoder.read(buffer)
    }
}
