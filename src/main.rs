//! The program `bang`.

fn main() -> std::process::ExitCode {
    bang_calculus::run()
}
