//! One instance of this module reads one ELF file, and keeps what it has read for as long as it lives.

mod host;

use std::borrow::Cow;

use addr2line::gimli::{self, EndianSlice, LittleEndian, SectionId};
use host::{Answer, HostFile, answer};
use object::read::ReadCache;
use object::read::elf::ElfFile64;
use object::{Object, ObjectSection, ObjectSymbol, SymbolKind};

type Elf = ElfFile64<'static, object::LittleEndian, &'static ReadCache<HostFile>>;
type Section = EndianSlice<'static, LittleEndian>;

/// Large sections that say nothing about lines.
const UNUSED: [SectionId; 5] = [
    SectionId::DebugLoc,
    SectionId::DebugLocLists,
    SectionId::DebugMacinfo,
    SectionId::DebugMacro,
    SectionId::DebugTypes,
];

pub struct Program {
    elf: Elf,
    lines: Option<addr2line::Context<Section>>,
}

fn load_section(elf: &Elf, id: SectionId) -> Section {
    let section = if UNUSED.contains(&id) { None } else { elf.section_by_name(id.name()) };
    let bytes = match section.and_then(|section| section.uncompressed_data().ok()) {
        Some(Cow::Borrowed(bytes)) => bytes,
        Some(Cow::Owned(bytes)) => bytes.leak(),
        None => &[],
    };
    EndianSlice::new(bytes, LittleEndian)
}

/// Gives null if the file is not 64-bit ELF. Also answers with what leads to a separate file of debug information.
#[unsafe(no_mangle)]
pub extern "C" fn open() -> Option<&'static Program> {
    let elf = Elf::parse(Box::leak(Box::new(ReadCache::new(HostFile::default())))).ok()?;
    if let Ok(Some(id)) = elf.build_id() {
        answer(Answer::BuildId, id, 0);
    }
    if let Ok(Some((name, _))) = elf.gnu_debuglink() {
        answer(Answer::DebugLink, name, 0);
    }
    let dwarf = gimli::Dwarf::load(|id| Ok::<_, gimli::Error>(load_section(&elf, id)));
    let lines = dwarf.and_then(addr2line::Context::from_dwarf).ok();
    Some(Box::leak(Box::new(Program { elf, lines })))
}

/// Answers with the line of `address`, and then with the line of each call that was inlined there.
#[unsafe(no_mangle)]
pub extern "C" fn find_lines(program: &Program, address: u64) {
    let Some(Ok(mut frames)) = program.lines.as_ref().map(|lines| lines.find_frames(address).skip_all_loads()) else {
        return;
    };
    while let Ok(Some(frame)) = frames.next() {
        if let Some(addr2line::Location { file: Some(file), line: Some(line), .. }) = frame.location {
            answer(Answer::Line, file.as_bytes(), line);
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn find_function(program: &Program, address: u64) {
    let found = program
        .elf
        .symbols()
        .chain(program.elf.dynamic_symbols())
        .find(|symbol| symbol.kind() == SymbolKind::Text && address.wrapping_sub(symbol.address()) < symbol.size());
    if let Some(Ok(name)) = found.map(|symbol| symbol.name()) {
        answer(Answer::Function, addr2line::demangle_auto(name.into(), None).as_bytes(), 0);
    }
}
