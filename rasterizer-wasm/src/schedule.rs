//! Runs a batch on any number of threads, with the same result on each.
//!
//! A batch goes in rounds of two phases. In the geometry phase threads claim jobs in order, and bin what they make into
//! bins of their own. In the tile phase they claim tiles, and merge all threads' bins for a tile back into job order.
//! A round ends early once a thread has binned enough, which bounds memory and keeps vertices in cache.
//!
//! Workers join a phase if they happen to be awake, and the calling thread waits only for those that did.

use core::arch::wasm32::{memory_atomic_notify, memory_atomic_wait32};
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::{Relaxed, SeqCst};

use crate::abi::{Batch, Job, job_kind};
use crate::bins::UsedTiles;
use crate::kernel::Stop;
use crate::memory::{Address, Shared};
use crate::thread::Thread;
use crate::{compute, geometry, rewrite, roll_call, tile};

#[derive(Clone, Copy)]
enum Phase {
    Geometry = 1,
    Tiles = 2,
    Groups = 3,
}

/// The open phase in the bits from `PHASE_SHIFT` up, and below them the number of workers in it.
static GATE: Shared = Shared(AtomicU32::new(0));
const PHASE_SHIFT: u32 = 16;
/// Counts the phases opened. Workers sleep on it.
static EPOCH: Shared = Shared(AtomicU32::new(0));
static SLEEPERS: Shared = Shared(AtomicU32::new(0));
/// The next job, tile or work group to claim.
static NEXT: Shared = Shared(AtomicU32::new(0));
static ROUND_IS_FULL: Shared = Shared(AtomicU32::new(0));
/// The first job that did not fit. It and all after it are left out of this round's tiles.
static FIRST_UNFINISHED: Shared = Shared(AtomicU32::new(0));
static FAILED: Shared = Shared(AtomicU32::new(0));

/// A draw this small in a larger framebuffer is done before a worker could help.
const FEW_TILES: u32 = 4;
/// About a tenth of a millisecond: longer than the gap between two phases, and far shorter than a time slice.
const SPINS: u32 = 100_000;
/// A worker gives up its core sooner after a batch, since a native program and its X server may need one.
const IDLE_SPINS: u32 = 25_000;
/// A worker ends after this long without work, so that a test runner's discarded copies of the library let go of theirs.
const IDLE_NANOSECONDS: i64 = 10_000_000_000;

impl Batch {
    fn job(&self, index: u32) -> Address {
        Address(self.jobs).plus(index * size_of::<Job>() as u32)
    }

    pub fn thread(&self, index: usize) -> &'static mut Thread {
        Address(self.threads[index]).get_mut()
    }
}

pub fn run_batch(batch: &'static Batch) -> bool {
    FAILED.store(0, SeqCst);
    GATE.store(0, SeqCst);
    if batch.job(0).get::<Job>().kind == job_kind::DISPATCH {
        run_phase(batch, Phase::Groups, batch.tile_threads, 0);
        return FAILED.load(SeqCst) == 0;
    }
    (0..batch.serial_jobs).rev().for_each(|index| rewrite::exchange(batch.job(index).get()));
    let mut next = 0;
    while next < batch.job_count && FAILED.load(SeqCst) == 0 {
        ROUND_IS_FULL.store(0, Relaxed);
        FIRST_UNFINISHED.store(u32::MAX, Relaxed);
        next = if batch.geometry_threads > 1 && next >= batch.serial_jobs {
            run_phase(batch, Phase::Geometry, batch.geometry_threads, next);
            NEXT.load(Relaxed)
        } else {
            run_jobs_alone(batch, next, if batch.geometry_threads > 1 { batch.serial_jobs } else { batch.job_count })
        };
        finish_round(batch);
        let unfinished = FIRST_UNFINISHED.swap(u32::MAX, Relaxed);
        if unfinished != u32::MAX {
            next = run_jobs_alone(batch, unfinished, unfinished + 1);
            finish_round(batch);
        }
    }
    // After a failure the buffers must still end as the program left them.
    (next..batch.serial_jobs).for_each(|index| rewrite::exchange(batch.job(index).get()));
    FAILED.load(SeqCst) == 0
}

/// Draws and empties every bin.
fn draw_tiles(batch: &'static Batch) {
    let used = used_tiles(batch);
    let is_small = used.count <= FEW_TILES && used.count < batch.tiles_wide * batch.tiles_high;
    run_phase(batch, Phase::Tiles, if is_small { 1 } else { batch.tile_threads }, 0);
    for index in 0..batch.geometry_threads as usize {
        batch.thread(index).bins.used = UsedTiles::default();
    }
}

fn used_tiles(batch: &Batch) -> UsedTiles {
    (0..batch.geometry_threads as usize)
        .fold(UsedTiles::default(), |all, index| all.with(batch.thread(index).bins.used))
}

fn finish_round(batch: &'static Batch) {
    draw_tiles(batch);
    for index in 0..batch.geometry_threads as usize {
        batch.thread(index).bins.reset();
    }
}

/// With no other thread binning, a job that fills the memory can have the tiles drawn and carry on.
fn run_jobs_alone(batch: &'static Batch, first: u32, end: u32) -> u32 {
    let thread = batch.thread(0);
    for index in first..end {
        // Nothing is left to do about a runaway: it is recorded in the job.
        let _ = geometry::run_job(batch, 0, batch.job(index).get(), Some(draw_tiles));
        if thread.bins.has_enough_for_a_round() {
            return index + 1;
        }
    }
    end
}

fn run_shared_jobs(batch: &'static Batch, thread: usize) {
    while ROUND_IS_FULL.load(Relaxed) == 0 {
        let first = NEXT.load(Relaxed);
        if first >= batch.job_count {
            return;
        }
        let end = end_of_claim(batch, first);
        if NEXT.compare_exchange(first, end, Relaxed, Relaxed).is_err() {
            continue;
        }
        for index in first..end {
            if geometry::run_job(batch, thread, batch.job(index).get(), None) == Err(Stop::Full) {
                FIRST_UNFINISHED.fetch_min(index, Relaxed);
                ROUND_IS_FULL.store(1, Relaxed);
                return;
            }
        }
        if batch.thread(thread).bins.has_enough_for_a_round() {
            ROUND_IS_FULL.store(1, Relaxed);
        }
    }
}

/// Small jobs are claimed several at a time, so that threads do not fight over the counter.
fn end_of_claim(batch: &Batch, first: u32) -> u32 {
    const CLAIM: u32 = 512;
    const COST_OF_A_JOB: u32 = 16;
    let mut end = first;
    let mut work = 0;
    while end < batch.job_count && work < CLAIM {
        let job: &Job = batch.job(end).get();
        work += COST_OF_A_JOB + job.primitives * job.instances;
        end += 1;
    }
    end
}

fn work(batch: &'static Batch, phase: u32, thread: usize) {
    let claim = || {
        roll_call::answer();
        NEXT.fetch_add(1, Relaxed)
    };
    if phase == Phase::Geometry as u32 {
        run_shared_jobs(batch, thread);
    } else if phase == Phase::Tiles as u32 {
        let end = batch.job(FIRST_UNFINISHED.load(Relaxed).min(batch.job_count));
        tile::draw_tiles(batch, thread, used_tiles(batch), end, claim);
    } else {
        compute::run_groups(batch.job(0).get(), Address(batch.scratch[thread]), claim);
    }
}

fn run_phase(batch: &'static Batch, phase: Phase, threads: u32, first: u32) {
    NEXT.store(first, Relaxed);
    if threads <= 1 || FAILED.load(SeqCst) != 0 {
        return work(batch, phase as u32, 0);
    }
    GATE.store((phase as u32) << PHASE_SHIFT, SeqCst);
    EPOCH.fetch_add(1, SeqCst);
    if SLEEPERS.load(SeqCst) != 0 {
        wake(&EPOCH);
    }
    work(batch, phase as u32, 0);
    GATE.fetch_and((1 << PHASE_SHIFT) - 1, SeqCst);
    wait_for_workers(batch);
}

fn wait_for_workers(batch: &Batch) {
    let mut spins = 0u32;
    let mut seconds = 0;
    loop {
        let workers = GATE.load(SeqCst);
        if workers == 0 {
            return;
        }
        spins = spins.saturating_add(1);
        if batch.may_block != 0 && spins > SPINS && timed_out(&GATE, workers, 1_000_000_000) {
            seconds = if roll_call::call() { 1 } else { seconds + 1 };
        }
        if seconds == batch.patience || spins == u32::MAX {
            return FAILED.store(1, SeqCst);
        }
    }
}

pub fn help(batch: Address, thread: usize, kernel_version: u32) -> bool {
    loop {
        let epoch = EPOCH.load(SeqCst);
        if let Some(phase) = join() {
            // The batch holds still only while this worker is inside a phase.
            let batch: &Batch = batch.get();
            let threads = if phase == Phase::Geometry as u32 { batch.geometry_threads } else { batch.tile_threads };
            let is_wanted = thread < threads as usize;
            let is_current = batch.kernel_version == kernel_version;
            if is_wanted && is_current {
                work(batch, phase, thread);
            }
            leave();
            if is_wanted && !is_current {
                return true;
            }
        }
        if (0..IDLE_SPINS).all(|_| EPOCH.load(Relaxed) == epoch) {
            SLEEPERS.fetch_add(1, SeqCst);
            let is_idle = timed_out(&EPOCH, epoch, IDLE_NANOSECONDS);
            SLEEPERS.fetch_sub(1, SeqCst);
            if is_idle {
                return false;
            }
        }
    }
}

fn join() -> Option<u32> {
    let gate = GATE.fetch_update(SeqCst, SeqCst, |gate| (gate >> PHASE_SHIFT != 0).then_some(gate + 1));
    gate.ok().map(|gate| gate >> PHASE_SHIFT)
}

fn leave() {
    if GATE.fetch_sub(1, SeqCst) == 1 {
        wake(&GATE);
    }
}

pub fn report_failure() {
    FAILED.store(1, SeqCst);
    leave();
}

fn wake(word: &AtomicU32) {
    // SAFETY: the pointer is to a live atomic.
    unsafe { memory_atomic_notify(word.as_ptr().cast(), u32::MAX) };
}

/// Sleeps while `word` holds `value`.
fn timed_out(word: &AtomicU32, value: u32, nanoseconds: i64) -> bool {
    // SAFETY: the pointer is to a live atomic.
    unsafe { memory_atomic_wait32(word.as_ptr().cast(), value as i32, nanoseconds) == 2 }
}
