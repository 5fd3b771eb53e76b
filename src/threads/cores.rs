//! Keeping the main thread and the workers on different cores.
//!
//! Linux may queue a thread behind the one that made or woke it, and take several ticks to notice
//! an idle core. On a virtual machine with two, that cost an eighth of a check's time.

#![allow(unsafe_code)]

use std::os::unix::thread::JoinHandleExt;
use std::thread::JoinHandle;

use libc::{CPU_CLR, CPU_COUNT, CPU_SET, cpu_set_t};

const SIZE: usize = size_of::<cpu_set_t>();

/// Leaves this thread the core that it is on, and the workers all others that it was allowed.
pub(super) fn share_out(workers: &[JoinHandle<()>]) {
    // SAFETY: zeros are an empty set, both sets have this size, `core` is within them, and the
    // handles keep the threads' ids valid. A call that fails changes nothing.
    unsafe {
        let (mut own, mut others): (cpu_set_t, cpu_set_t) = std::mem::zeroed();
        let core = libc::sched_getcpu() as usize;
        libc::sched_getaffinity(0, SIZE, &mut others);
        if workers.is_empty() || CPU_COUNT(&others) < 2 || core >= SIZE * 8 {
            return;
        }
        CPU_SET(core, &mut own);
        CPU_CLR(core, &mut others);
        for worker in workers {
            libc::pthread_setaffinity_np(worker.as_pthread_t() as _, SIZE, &others);
        }
        libc::sched_setaffinity(0, SIZE, &own);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::sync::mpsc::channel;

    use super::*;

    fn allowed_cores() -> BTreeSet<usize> {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("Cpus_allowed:"));
        let digits = mask
            .unwrap()
            .chars()
            .rev()
            .filter_map(|digit| digit.to_digit(16));
        let bits = digits.flat_map(|digit| [1, 2, 4, 8].map(|bit| digit & bit != 0));
        bits.enumerate()
            .filter(|&(_, is_set)| is_set)
            .map(|(core, _)| core)
            .collect()
    }

    #[test]
    fn the_cores_are_divided_and_none_is_added_or_lost() {
        let ((go, wait), (report, answer)) = (channel(), channel());
        let before = allowed_cores();
        let worker = std::thread::spawn(move || {
            wait.recv().unwrap();
            report.send(allowed_cores()).unwrap();
        });
        share_out(&[worker]);
        go.send(()).unwrap();
        let (own, others) = (allowed_cores(), answer.recv().unwrap());
        assert_eq!((own.len(), own.is_disjoint(&others)), (1, before.len() > 1));
        assert_eq!(&own | &others, before);
    }
}
