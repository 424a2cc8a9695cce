//! Calls into generated code, and the bookkeeping around a job's calls.

use core::sync::atomic::Ordering::Relaxed;

use crate::abi::{Call, Job, Pipeline};
use crate::memory::Address;
use crate::roll_call;

/// Why a job stopped early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The thread's memory is full, and other threads are filling theirs: the job must run again alone.
    Full,
    /// A shader ran out of loop budget, so the rest of its command is dropped.
    Runaway,
}

pub type Outcome<T = ()> = Result<T, Stop>;

impl Job {
    #[inline(always)]
    pub fn pipeline(&self) -> &'static Pipeline {
        Address(self.state).get()
    }

    fn runaway_flag(&self) -> Address {
        Address(self.leader).plus(core::mem::offset_of!(Job, runaway) as u32)
    }
}

impl Pipeline {
    #[inline(always)]
    pub fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub fn has_stage(&self, stage: u32) -> bool {
        self.kernels[stage as usize] != 0
    }

    pub fn stride(&self, stage: u32) -> u32 {
        self.strides[stage as usize]
    }

    #[inline(always)]
    pub fn count(&self, counter: u32, amount: u32) {
        if self.counters != 0 {
            Address(self.counters).plus(counter * 8).atomic_total().fetch_add(amount.into(), Relaxed);
        }
    }
}

/// One stage of one job, ready to be called.
pub struct Kernel {
    pub call: Call,
    job: &'static Job,
    stage: u32,
}

impl Kernel {
    #[inline(always)]
    pub fn new(job: &'static Job, stage: u32, scratch: Address) -> Self {
        let call = Call {
            job: Address::of(job).0,
            pipeline: job.state,
            uniforms: job.uniforms[stage as usize],
            resources: job.pipeline().resources[stage as usize],
            frame: scratch.0,
            roll_call: roll_call::address().0,
            ..Call::default()
        };
        Self { call, job, stage }
    }

    /// Runs invocations `first..end`, and returns whether they stopped at a barrier.
    pub fn run(&mut self, first: u32, end: u32) -> Outcome<bool> {
        let runaway = self.job.runaway_flag().atomic();
        if runaway.load(Relaxed) != 0 {
            return Err(Stop::Runaway);
        }
        roll_call::answer();
        self.call.first = first;
        self.call.end = end;
        let waiting = self.enter(self.job.pipeline().kernels[self.stage as usize]) != 0;
        if self.call.runaway != 0 {
            runaway.store(self.call.runaway * 8 + self.stage, Relaxed);
            return Err(Stop::Runaway);
        }
        Ok(waiting)
    }

    #[inline(always)]
    fn enter(&mut self, index: u32) -> u32 {
        // SAFETY: in WebAssembly a function pointer is a table index, and the engine checks the entry's type.
        let kernel = unsafe { core::mem::transmute::<usize, extern "C" fn(&mut Call) -> u32>(index as usize) };
        kernel(&mut self.call)
    }

    /// Runs the pipeline's test kernel on a list of quads, and returns how many are left of them.
    pub fn test(&mut self, quads: Address, count: u32) -> u32 {
        if self.job.runaway_flag().atomic().load(Relaxed) != 0 {
            return 0;
        }
        (self.call.input, self.call.end) = (quads.0, count);
        self.enter(self.job.pipeline().test_kernel);
        self.call.end
    }

    /// Runs `count` invocations in several calls, because only a new call can move to the engine's optimised code.
    pub fn run_all(&mut self, count: u32) -> Outcome {
        const PER_CALL: u32 = 512;
        (0..count)
            .step_by(PER_CALL as usize)
            .try_for_each(|first| self.run(first, count.min(first + PER_CALL)).map(drop))
    }

    /// Runs a patch or a work group. With barriers, each four invocations have a frame and take turns.
    pub fn run_group(&mut self) -> Outcome {
        let pipeline = self.job.pipeline();
        let size = pipeline.group_size;
        if pipeline.has_barriers == 0 {
            return self.run_all(size);
        }
        const FINISHED: u32 = u32::MAX;
        let frames = Address(self.call.frame);
        let frame_bytes = pipeline.frame_bytes[self.stage as usize];
        for first in (0..size).step_by(4) {
            frames.plus(first / 4 * frame_bytes).write(0u32);
        }
        let mut waiting = true;
        while core::mem::take(&mut waiting) {
            for first in (0..size).step_by(4) {
                let frame = frames.plus(first / 4 * frame_bytes);
                if frame.read::<u32>() == FINISHED {
                    continue;
                }
                self.call.frame = frame.0;
                if self.run(first, size.min(first + 4))? {
                    waiting = true;
                } else {
                    frame.write(FINISHED);
                }
            }
        }
        self.call.frame = frames.0;
        Ok(())
    }
}
