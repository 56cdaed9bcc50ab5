//! An input as a series of blocks, which a thread of their own can read ahead.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::decode::Bytes;

/// The bytes of input in a block. Every block but the last is full.
pub const CAPACITY: usize = 1 << 17;
/// The room before them, for what is left of the block before.
pub const HEADROOM: usize = 256;
/// How many a thread may have filled before any is used.
const AHEAD: usize = 4;

#[derive(Default)]
pub struct Block {
    pub bytes: Vec<u8>,
    /// Where its input ends.
    pub end: usize,
}

/// A block, and why it is not full if that is an error.
type Filled = (Block, io::Result<()>);

pub enum Blocks {
    Here(Bytes),
    Ahead { filled: Receiver<Filled>, used: Sender<Block> },
}

impl Block {
    fn fill(mut self, input: &mut Bytes) -> Filled {
        self.bytes.resize(HEADROOM + CAPACITY, 0);
        self.end = HEADROOM;
        while self.end < self.bytes.len() {
            match input.read(&mut self.bytes[self.end..]) {
                Ok(0) => break,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return (self, Err(error)),
            }
        }
        (self, Ok(()))
    }
}

impl Blocks {
    /// `used` lends its memory to a later one.
    pub fn next(&mut self, used: Block) -> Filled {
        match self {
            Self::Here(input) => used.fill(input),
            Self::Ahead { filled, used: returns } => {
                let _ = returns.send(used);
                filled
                    .recv()
                    .unwrap_or_else(|_| (Block::default(), Err(io::Error::other("its reader has failed"))))
            }
        }
    }

    /// Where no thread can be started, they stay as they are.
    pub fn read_ahead(&mut self) {
        let Self::Here(input) = self else { return };
        let ((give, inputs), (results, filled), (used, empty)) =
            (mpsc::channel::<Bytes>(), mpsc::channel(), mpsc::channel::<Block>());
        let read = move || {
            let mut input = inputs.recv().ok()?;
            let mut blocks = std::iter::repeat_with(Block::default).take(AHEAD).chain(empty);
            blocks.try_for_each(|block| results.send(block.fill(&mut input)).ok())
        };
        if std::thread::Builder::new().spawn(read).is_ok() {
            let _ = give.send(std::mem::replace(input, Box::new(io::empty())));
            *self = Self::Ahead { filled, used };
        }
    }
}
