//! What src/tools/exec/engine/symbols.ts provides: the bytes of one file, and somewhere to put answers.

use object::read::ReadCacheOps;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn file_length() -> u64;
    fn read_file(position: u64, into: *mut u8, length: usize) -> usize;
    fn take_text(kind: u32, text: *const u8, length: usize, number: u32);
}

#[derive(Clone, Copy)]
pub enum Answer {
    /// A source file, with a line as its number.
    Line = 0,
    Function = 1,
    BuildId = 2,
    DebugLink = 3,
}

pub fn answer(kind: Answer, text: &[u8], number: u32) {
    // SAFETY: the host reads `text.len()` bytes, and keeps no pointer.
    unsafe { take_text(kind as u32, text.as_ptr(), text.len(), number) }
}

/// The file is read piece by piece, since most of a program is not debug information.
#[derive(Default)]
pub struct HostFile {
    position: u64,
}

impl ReadCacheOps for HostFile {
    fn len(&mut self) -> Result<u64, ()> {
        Ok(file_length())
    }

    fn seek(&mut self, position: u64) -> Result<u64, ()> {
        self.position = position;
        Ok(position)
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ()> {
        // SAFETY: the host writes at most `buffer.len()` bytes.
        let count = unsafe { read_file(self.position, buffer.as_mut_ptr(), buffer.len()) };
        self.position += count as u64;
        Ok(count)
    }

    fn read_exact(&mut self, buffer: &mut [u8]) -> Result<(), ()> {
        if self.read(buffer)? == buffer.len() { Ok(()) } else { Err(()) }
    }
}
