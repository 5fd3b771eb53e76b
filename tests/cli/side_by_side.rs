//! Runs that change files at the same time, or that are cut short.

use std::thread;

use crate::support::Sandbox;

const RUNS: usize = 24;
const CATALOG: &str = "=over\n\n=item Known\n\n(F) Text.\n\n=back\n";

/// A project with a source for each run, each with a message of its own.
fn project() -> Sandbox {
    let sandbox = Sandbox::new().file("pod/perldiag.pod", CATALOG);
    for run in 0..RUNS {
        let code = format!("void f(void) {{ croak(\"Cup {run} is empty\"); }}\n");
        sandbox.write(&format!("cup{run}/cup.c"), code);
    }
    sandbox
}

/// Starts `command` many times at once, each with its own number in place of `#`.
fn all_at_once(sandbox: &Sandbox, command: &str) {
    thread::scope(|scope| {
        for run in 0..RUNS {
            scope.spawn(move || {
                let command = command.replace('#', &run.to_string());
                let run = sandbox.run(&Vec::from_iter(command.split(' ')));
                assert_eq!(run.code, 0, "{run:?}");
            });
        }
    });
}

#[test]
fn no_update_of_the_baseline_is_lost() {
    let sandbox = project();
    all_at_once(&sandbox, "cup#/cup.c --update-baseline");
    let baseline = sandbox.read("diagcheck-baseline.txt");
    assert_eq!(baseline.matches("is empty").count(), RUNS);
}

#[test]
fn no_stub_is_lost_or_doubled() {
    for command in ["cup#/cup.c --fix --exit-zero", "--fix --exit-zero"] {
        let sandbox = project();
        all_at_once(&sandbox, command);
        let catalog = sandbox.read("pod/perldiag.pod");
        assert_eq!(catalog.matches("is empty").count(), RUNS, "{command}");
    }
}

#[test]
fn projects_that_share_a_catalog_take_turns() {
    let sandbox = project().file("tea.pod", CATALOG);
    std::fs::remove_dir_all(sandbox.path("pod")).unwrap();
    all_at_once(&sandbox, "cup# --catalog tea.pod --fix --exit-zero");
    assert_eq!(sandbox.read("tea.pod").matches("is empty").count(), RUNS);
}

#[test]
fn no_known_link_is_lost() {
    let sandbox = project().file("t/porting/podcheck.t", "");
    all_at_once(&sandbox, "pod check --add-link Cup::No#");
    let list = sandbox.read("t/porting/known_pod_issues.dat");
    assert_eq!(list.matches("Cup::No").count(), RUNS);
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_run_and_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    let sandbox = Sandbox::new();
    for page in 0..400 {
        sandbox.write(&format!("pods/{page}.pod"), "=head1 NAME\n\nCup - holds\n");
    }
    let mut ended_by_signal = 0;
    for (round, signal) in [Signal::SIGINT, Signal::SIGTERM]
        .repeat(8)
        .iter()
        .enumerate()
    {
        let output = sandbox.path(&format!("html{round}"));
        let drafts = || {
            let files = std::fs::read_dir(&output).into_iter().flatten().flatten();
            let names = files.map(|file| file.file_name());
            names.filter(|name| name.as_encoded_bytes().starts_with(b".diagcheck-"))
        };
        let mut child = std::process::Command::new(env!("CARGO_BIN_EXE_diagcheck"))
            .args(["pod", "html", "-o"])
            .args([&output, &sandbox.path("pods")])
            .spawn()
            .unwrap();
        while child.try_wait().unwrap().is_none() {
            if drafts().next().is_some() {
                kill(Pid::from_raw(child.id() as i32), *signal).unwrap();
                break;
            }
        }
        let status = child.wait().unwrap();
        ended_by_signal += usize::from(status.signal() == Some(*signal as i32));
        assert_eq!(drafts().next(), None);
    }
    assert!(ended_by_signal > 0);
}
