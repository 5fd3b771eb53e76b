//! The `diagcheck` program.

fn main() -> std::process::ExitCode {
    diagcheck::run()
}
