//! The time from a key to the next frame, in a 200×50 pseudo-terminal. A frame at 60 Hz has 16 ms.

#[path = "../tests/support/terminal.rs"]
mod terminal;

use std::path::Path;
use std::time::{Duration, Instant};

use terminal::Terminal;

const ROUNDS: usize = 8;
const QUIET: Duration = Duration::from_millis(120);
const PARITY_16: &str = "16 !2 !(λp a b.p !b !a) !(λa b.a) !a !b";
/// Down, up, page down, end, page up and home.
const MOVES: [&str; 6] = ["j", "k", "\x1b[6~", "\x1b[F", "\x1b[5~", "\x1b[H"];

/// The program on a term, and the time to its first frame.
fn start(home: &Path, text: &str, flags: &[&str]) -> (Terminal, Duration) {
    // The program would go on with the work on an earlier file of the same name.
    let name = format!("input-{}", text.len());
    std::fs::write(home.join(&name), text).unwrap();
    let command = terminal::command(
        Path::new(env!("CARGO_BIN_EXE_bang")),
        home,
        &[&[&*name], flags].concat(),
    );
    let (started, mut terminal) = (Instant::now(), Terminal::start(command, (200, 50)));
    terminal.expect("Redexes");
    (terminal, started.elapsed())
}

fn report(name: &str, terminal: &mut Terminal, keys: &[&str]) {
    // Until a frame shows a change, or no more frames come.
    let time = |key: &&str| {
        let before = terminal.drain(QUIET).parser.screen().contents_formatted();
        let started = Instant::now();
        assert!(terminal.send(key).read(Duration::from_secs(10)));
        let mut taken = started.elapsed();
        while terminal.parser.screen().contents_formatted() == before && terminal.read(QUIET) {
            taken = started.elapsed();
        }
        taken
    };
    let mut times: Vec<_> = keys.iter().cycle().take(ROUNDS * keys.len()).map(time).collect();
    times.sort();
    let [median, worst] = [times[times.len() / 2], times[times.len() - 1]].map(milliseconds);
    println!("{name:44} median {median:.1} ms  worst {worst:.1} ms");
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The clock ticks that the process has used, on Linux.
fn ticks(terminal: &Terminal) -> Option<u64> {
    let stat =
        std::fs::read_to_string(format!("/proc/{}/stat", terminal.child.process_id()?)).ok()?;
    stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().ok()).sum()
}

fn main() {
    let folder = tempfile::TempDir::new().unwrap();
    let home = folder.path();

    let (mut terminal, first_frame) = start(home, PARITY_16, &[]);
    println!("first frame, with 1.4 million nodes to infer: {:.0} ms", milliseconds(first_frame));
    terminal.expect("tight").send("\t\t");
    report("derivation of 1.4 million nodes: moves", &mut terminal, &MOVES);
    report(
        "  folding, and the proof tree",
        &mut terminal,
        &["-", "+", "\x1b[F", "v", "j", "h", "k", "v", "\x1b[H"],
    );
    let before = ticks(terminal.drain(Duration::from_secs(1)));
    let after = ticks(terminal.drain(Duration::from_secs(2)));
    println!(
        "clock ticks in two idle seconds: {:?}",
        after.zip(before).map(|(after, before)| after - before)
    );
    report("  steps", &mut terminal, &[" ", " ", "u"]);

    for (name, text) in [
        ("a spine", format!("I !f {}", "a ".repeat(50_000))),
        ("12,500 redexes", format!("f {}", "((λx.x) !(g a)) ".repeat(12_500))),
    ] {
        let (mut terminal, _) = start(home, &text, &[]);
        terminal.expect("tight");
        report(
            &format!("term of 100,000 nodes, {name}: moves"),
            &mut terminal,
            &[&MOVES[..], &["\t"]].concat(),
        );
        report("  steps", &mut terminal, &[" ", "u"]);
    }

    let (mut terminal, _) =
        start(home, "calculus: cbn\n15 2 Not True a b", &["--max-steps", "100000"]);
    terminal.send("r").expect("Paused").send("\t");
    report("history of 100,000 steps: moves", &mut terminal, &MOVES);
    report("  steps", &mut terminal, &[" ", "u", "u", "\x12", "2"]);

    let (mut terminal, _) = start(home, "calculus: cbn\n15 2 Not True yes no", &[]);
    terminal.send("r").expect("Paused").drain(Duration::from_secs(1));
    let started = Instant::now();
    terminal.send("\x13long\r").expect("Saved");
    let saved = milliseconds(started.elapsed());
    let (_, loaded) =
        start(home, &std::fs::read_to_string(home.join("sessions/long.toml")).unwrap(), &[]);
    println!("10,000 steps: saved in {saved:.0} ms and loaded in {:.0} ms", milliseconds(loaded));
    long_run(home);
    stored_work();
    review();
}

/// The first frame and the list of the user's work, with 1,000 stored documents and with none.
fn stored_work() {
    let homes = [0, 1_000].map(|documents| {
        let home = tempfile::TempDir::new().unwrap();
        let old = home.path().join("sessions/autosave");
        std::fs::create_dir_all(&old).unwrap();
        for number in 0..documents {
            let session =
                format!("format = 1\nlength = 1\n[[step]]\nid = 0\nterm = 'K !a{number} !b'\n");
            std::fs::write(old.join(format!("{number}.toml")), session).unwrap();
        }
        start(home.path(), "I !y", &[]).0.send("q").finish();
        std::fs::remove_dir_all(old).unwrap();
        home
    });
    let mut times: [[Vec<Duration>; 2]; 2] = Default::default();
    for round in 0..60 {
        let (mut terminal, first_frame) = start(homes[round % 2].path(), "I !y", &[]);
        terminal.drain(QUIET);
        let started = Instant::now();
        terminal.send("o").expect("Your work");
        times[0][round % 2].push(first_frame);
        times[1][round % 2].push(started.elapsed());
        terminal.send("\x03").finish();
    }
    for (name, times) in ["first frame", "list"].into_iter().zip(times) {
        let [none, many] = times.map(|mut times| {
            times.sort();
            milliseconds(times[times.len() / 2])
        });
        println!(
            "{name} with 1,000 stored documents: {many:.1} ms, {:.2} times that with none",
            many / none
        );
    }
}

/// The whole strong run of a factorial, in the UI, resumed, and checked.
fn long_run(home: &Path) {
    const FACT_6: &str = "calculus: cbn\nFact = Y (λr n.IsZero n 1 (Mult n (r (Pred n))))\nFact 6";
    let memory = |name: &str, process: u32| {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        let peak: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
        println!("{name:44} {:.0} MB", peak / 1e3);
        Some(())
    };
    let flags = ["--strong", "--max-steps", "1000000", "--fuel", "10000000000"];
    let (mut terminal, _) = start(home, FACT_6, &flags);
    terminal.send("r").expect("no strong redex").send("\t");
    report("Fact 6, strong: moves", &mut terminal, &MOVES);
    report("  steps", &mut terminal, &["u", "u", "\x12"]);
    terminal.send("\x13fact\r").expect("Saved");
    memory("  memory", terminal.child.process_id().unwrap());
    let program = Path::new(env!("CARGO_BIN_EXE_bang"));
    let mut resumed = Terminal::start(terminal::command(program, home, &["fact"]), (200, 50));
    memory("  memory, opened again", resumed.expect("Redexes").child.process_id().unwrap());
    // `check` prints the mark, and then waits for its next file.
    let arguments = ["check", "sessions/fact.toml", "-"];
    let mut check = Terminal::start(terminal::command(program, home, &arguments), (200, 50));
    memory("  memory in check", check.expect("valid").child.process_id().unwrap());
}

/// A review of 1,000 students, each of whom has answers of their own that need a person.
fn review() {
    let (folder, program) =
        (tempfile::TempDir::new().unwrap(), Path::new(env!("CARGO_BIN_EXE_bang")));
    let home = folder.path();
    std::fs::write(home.join("week3.toml"), include_str!("../tests/sheets/format-3.toml")).unwrap();
    for student in 0..1_000 {
        let own = home.join(format!("in/Student {student}_{student}_assignsubmission_file_"));
        let text = format!(
            "1. -> I (I a) -> I a -> a\n2a y, z\nsee page {student}\n2b 1\n2c Reason {student}\n3. \\m n.n Succ m"
        );
        std::fs::create_dir_all(&own)
            .and_then(|()| std::fs::write(own.join("answers.txt"), text))
            .unwrap();
    }
    let started = |flags: &[&str], words: &str| {
        let command =
            terminal::command(program, home, &[&["mark", "week3.toml", "in"], flags].concat());
        let (started, mut terminal) = (Instant::now(), Terminal::start(command, (200, 50)));
        terminal.expect(words);
        (started.elapsed(), terminal)
    };
    let best =
        |flags, words| (0..ROUNDS).map(|_| started(flags, words).0).min().map_or(0.0, milliseconds);
    let (marking, opening) = (best(&["--summary"], "Exercise 3"), best(&["--review"], "to decide"));
    println!(
        "review of 1,000 students: opens in {opening:.0} ms, {:.2} times marking them",
        opening / marking
    );
    report(
        "  keys",
        &mut started(&["--review"], "to decide").1,
        &["\r", "a", "n", "u", "\x1b[C", "\x1b[D"],
    );
}
