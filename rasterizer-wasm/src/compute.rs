//! Runs the work groups of a dispatch.

use crate::abi::{Job, counter, stage};
use crate::heat;
use crate::kernel::Kernel;
use crate::memory::Address;

/// Each claim is a run of up to `job.count` groups along x.
pub fn run_groups(job: &'static Job, scratch: Address, claim: impl Fn() -> u32) {
    let pipeline = job.pipeline();
    let [width, height, _] = pipeline.work_groups;
    let runs_per_row = width.div_ceil(job.count);
    let mut kernel = Kernel::new(job, stage::COMPUTE, scratch.plus(pipeline.group_bytes));
    kernel.call.group = scratch.0;
    loop {
        let run = claim();
        let (row, first) = (run / runs_per_row, run % runs_per_row * job.count);
        if row >= height * job.instances {
            return;
        }
        heat::add(pipeline.kernels[stage::COMPUTE as usize], job.count * pipeline.group_size.div_ceil(4));
        for x in first..width.min(first + job.count) {
            if pipeline.group_bytes != 0 {
                scratch.zero(pipeline.group_bytes);
            }
            kernel.call.work_group = [x, row % height, job.first_instance + row / height];
            if kernel.run_group().is_err() {
                return;
            }
            pipeline.count(counter::COMPUTE_INVOCATIONS, pipeline.group_size);
        }
    }
}
