//! The release program, as a whole process, beside the floor and the crate `lambda_calculus`.

mod floor;
mod lemmas;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lambda_calculus::parser::parse_with_context;
use lambda_calculus::term::Context;
use lambda_calculus::{APP, CBN, CBV, Classic, HSP, NOR};

const ROUNDS: usize = 5;
const FACTORIAL: &str = "(λg.(λx.g (x x)) (λx.g (x x))) (λr.λn.n (λx.λa.λb.b) (λa.λb.a) (λf.λx.f x) \
                         (λf.n (r (λf.λx.n (λg.λh.h (g f)) (λu.x) (λu.u)) f)))";

fn numeral(value: usize) -> String {
    format!("(λf.λx.{}x{})", "f (".repeat(value), ")".repeat(value))
}

fn parity(n: usize) -> String {
    format!("{} {} (λp.λa.λb.p b a) (λa.λb.a) a b", numeral(n), numeral(2))
}

fn factorial(n: usize) -> String {
    format!("{FACTORIAL} {}", numeral(n))
}

/// The best of a few rounds, in seconds, and the last result.
fn best<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let rounds = (0..ROUNDS).map(|_| {
        let (start, result) = (Instant::now(), work());
        (start.elapsed().as_secs_f64(), result)
    });
    rounds.reduce(|(fastest, _), (seconds, result)| (fastest.min(seconds), result)).unwrap()
}

fn bang(command: &str, term: &str) -> Command {
    let mut bang = Command::new(env!("CARGO_BIN_EXE_bang"));
    bang.args(command.split(' ')).args(["--format", "json", "-e", term]);
    if !command.contains("--calculus") {
        bang.args(["--calculus", "cbn"]);
    }
    bang
}

fn time(command: &str, term: &str) -> (f64, serde_json::Value) {
    let (seconds, output) = best(|| bang(command, term).output().unwrap());
    (seconds, serde_json::from_slice(&output.stdout).unwrap())
}

fn memory(command: &str, term: &str) -> String {
    memory_of(bang(command, term))
}

/// The peak memory in MB, as Linux last reports it before the process ends.
fn memory_of(mut command: Command) -> String {
    let (mut child, mut peak) = (command.stdout(Stdio::null()).spawn().unwrap(), None);
    while child.try_wait().unwrap().is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak =
            line.and_then(|line| line.trim_end_matches("kB").trim().parse::<u64>().ok()).or(peak);
        std::thread::sleep(Duration::from_micros(200));
    }
    peak.map_or("? MB".into(), |kilobytes| format!("{} MB", kilobytes.div_ceil(1024)))
}

fn against_floor(name: &str, text: &str, is_strong: bool, with_peer: bool) {
    let command = if is_strong { "reduce --strong" } else { "reduce" };
    let term = parse_with_context(&Context::new(&["a", "b"]), text, Classic).unwrap();
    let ((ours, result), (floor, steps)) =
        (time(command, text), best(|| floor::count(&term, is_strong)));
    assert_eq!(result["b"], steps, "{name}");
    print!(
        "{name:14} {steps:>10} steps  bang {ours:.3} s, {:6}  bang/floor {:5.2}",
        memory(command, text),
        ours / floor
    );
    if with_peer {
        let (peer, _) = best(|| assert_eq!(term.clone().reduce(NOR, 0) as u64, steps));
        print!("  peer/bang {:.0}", peer / ours);
    }
    println!();
}

fn counting() {
    against_floor("parity 24", &parity(24), false, false);
    against_floor("factorial 8", &factorial(8), true, false);
    against_floor("factorial 7", &factorial(7), true, false);
    against_floor("power 3^12", &format!("{} {}", numeral(12), numeral(3)), true, false);
    against_floor("parity 16", &parity(16), false, true);
    against_floor("factorial 6", &factorial(6), true, true);
    let ((tower, _), (start, _)) = (time("reduce", "100 (λx.x x) (λz.z)"), time("reduce", "x"));
    println!(
        "tower 100      {:.1} ms, which is {:.2} times reducing a variable",
        tower * 1e3,
        tower / start
    );
    let typing = "type --system E --summary";
    let [(small, _), (large, _)] = [15, 18].map(|n| time(typing, &parity(n)));
    println!(
        "type parity 18 {large:.2} s, {}; 8 times the nodes take {:.1} times the time",
        memory(typing, &parity(18)),
        large / small
    );
}

/// Each strategy that the peer has, on terms that take the peer over a tenth of a second.
fn strategies() {
    let tree = format!("{} (λt.λp.p t t) a (λl.λr.λz.a) a", numeral(20));
    let power = format!("{} {} (λx.x) a", numeral(13), numeral(3));
    let predecessor = "(λn.λf.λx.n (λg.λh.h (g f)) (λu.x) (λu.u))";
    let countdown = format!("{} {predecessor} {}", numeral(120), numeral(120));
    let workloads = [
        ("parity 12", parity(12)),
        ("parity 18", parity(18)),
        ("tree", tree),
        ("power", power),
        ("countdown", countdown),
        (
            "successors",
            format!("{} {} (λn.λf.λx.f (n f x)) {}", numeral(2), numeral(70), numeral(0)),
        ),
        ("factorial", factorial(7)),
    ];
    // The peer's head spine reduction reaches the same form as `head`, by other steps.
    for (strategy, order) in
        [("normal", NOR), ("applicative", APP), ("head", HSP), ("name", CBN), ("value", CBV)]
    {
        // Only normal order ends on the factorial, and by value the peer takes minutes on parity 18.
        let ends_soon = |name| match name {
            "factorial" => order == NOR,
            "parity 18" => order != CBV,
            _ => true,
        };
        for (name, text) in workloads.iter().filter(|(name, _)| ends_soon(*name)) {
            let term = parse_with_context(&Context::new(&["a", "b"]), text, Classic).unwrap();
            let (start, steps) = (Instant::now(), term.clone().reduce(order, 0));
            let peer = start.elapsed().as_secs_f64();
            if peer > 0.1 {
                let (ours, result) = time(
                    &format!("reduce --calculus lambda --fuel 100000000000 --strategy {strategy}"),
                    text,
                );
                assert!(order == HSP || result["b"] == steps, "{strategy} {name}");
                println!(
                    "{strategy:12} {name:10} {steps:>8} steps  peer {peer:.2} s  bang/peer {:.3}",
                    ours / peer
                );
            }
        }
    }
}

/// An argument, as in `cargo bench --bench speed lemmas`, chooses one group.
fn measure() {
    let chosen = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let groups: [(&str, fn()); 8] = [
        ("strategies", strategies),
        ("counting", counting),
        ("lambda", normal_order),
        ("asking", asking),
        ("costs", costs),
        ("calls", calls),
        ("marking", marking),
        ("lemmas", lemmas::measure),
    ];
    for (name, group) in groups {
        if chosen.as_ref().is_none_or(|chosen| chosen == name) {
            group();
        }
    }
}

/// `LENNART` may name `lennart.lam` of the public benchmark lambda-n-ways, which is not ours to ship.
fn normal_order() {
    let lennart =
        std::env::var_os("LENNART").map(|path| ("lennart", std::fs::read_to_string(path).unwrap()));
    for (name, text) in [("factorial 8", factorial(8))].into_iter().chain(lennart) {
        let ((plain, counted), (by_name, _)) =
            (time("reduce --calculus lambda", &text), time("reduce --strong", &text));
        println!(
            "lambda {name} {} steps in {:.1} ms, which is {:.2} times strong cbn",
            counted["b"],
            plain * 1e3,
            plain / by_name
        );
    }
}

fn marking() {
    const HAND_INS: usize = 300;
    let run = |arguments: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_bang")).args(arguments).output().unwrap()
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, run(&["sheet", "first-sheet"]).stdout).unwrap();
    let [one, all] = [1, HAND_INS].map(|count| {
        let files = vec![file.path().to_str().unwrap(); count];
        best(|| assert!(run(&[&["mark", "first-sheet"], &files[..]].concat()).status.success())).0
    });
    println!("mark {HAND_INS}       {all:.2} s, which is {:.0} times one hand-in", all / one);
    // `RELEASE` may name an earlier build of the program.
    if let Some(release) = std::env::var_os("RELEASE") {
        let files = vec![file.path(); HAND_INS];
        let before =
            best(|| Command::new(&release).args(["mark", "first-sheet"]).args(&files).output()).0;
        println!("               which is {:.2} times the time of the earlier build", all / before);
    }
    for (kind, line) in [
        ("faulty steps", "→ z[z\\!y]\n"),
        ("lines of prose", "→ y, as we know\n"),
        ("lines of LaTeX", "$\\to y$ \\\\\n"),
        ("steps on one line", "→ y "),
    ] {
        let [short, long] = [25_000, 100_000].map(|steps| {
            std::fs::write(&file, format!("Exercise 1\nI !y\n{}", line.repeat(steps))).unwrap();
            best(|| run(&["mark", "first-sheet", file.path().to_str().unwrap()])).0
        });
        println!(
            "mark 100,000 {kind} {long:.2} s; 4 times as many take {:.1} times the time",
            long / short
        );
    }
}

fn calls() {
    let fib = |n| {
        format!(
            "rec Fib = λn.IsZero (Pred n) (λd.n) (λd.Plus (Fib (Pred n)) (Fib (Pred (Pred n)))) I\nFib {n}"
        )
    };
    let seconds = |command: &str, text: &str| best(|| bang(command, text).output().unwrap()).0;
    let [small, large] = [12, 16].map(|n| {
        let arguments = ["calls", "--calculus", "cbv", "-e", &fib(n)];
        best(|| Command::new(env!("CARGO_BIN_EXE_bang")).args(arguments).output().unwrap()).0
    });
    println!(
        "calls Fib 16   {large:.2} s; 6.9 times the calls take {:.1} times the time",
        large / small
    );
    for command in ["reduce", "cost", "calls"] {
        let [short, long] = [250, 1_000].map(|length| {
            let link = |n| format!("rec R{n} = λx.IsZero x (R{} x) (R{n} (Pred x))\n", n - 1);
            seconds(
                command,
                &format!("R0 = I\n{}R{length} 1", (1..=length).map(link).collect::<String>()),
            )
        });
        println!(
            "{command:6} chain   {long:.2} s; 4 times the definitions take {:.1} times the time",
            long / short
        );
    }
}

fn costs() {
    let programs = [
        ("cost Fact 8", "--strong", "rec Fact = λn.IsZero n 1 (Mult n (Fact (Pred n)))\nFact 8"),
        ("cost tower", "--fuel 100000", "Dup = λx.x x\n100 Dup I"),
    ];
    for (name, flags, text) in programs {
        let [reduce, cost] = ["reduce", "cost"].map(|command| format!("{command} {flags}"));
        let (reducing, costing) = (time(&reduce, text).0, time(&cost, text).0);
        println!(
            "{name:14} {:.1} ms, which is {:.2} times reduce; {} against {}",
            costing * 1e3,
            costing / reducing,
            memory(&cost, text),
            memory(&reduce, text)
        );
    }
}

fn asking() {
    let of_numeral = |n: usize, term: &str| format!("⊢ {term} : [{n}×([a] → a)] → [a] → a");
    let [(small, _), (large, found)] = [20, 40].map(|n| time("inhabit", &of_numeral(n, "?")));
    assert_eq!(found["inhabitants"].as_array().unwrap().len(), 1);
    println!(
        "inhabit 40     {:.1} ms, which is {:.1} times the numeral 20",
        large * 1e3,
        large / small
    );
    let judgement = |n: usize| of_numeral(n * n, &format!("Mult {n} {n}"));
    let ((derived, found), (inferred, _)) =
        (time("derive --summary", &judgement(20)), time("type --summary", "Mult 20 20"));
    assert_eq!(found["outcome"], "derivable");
    println!(
        "derive 20×20   {:.1} ms, which is {:.1} times inferring",
        derived * 1e3,
        derived / inferred
    );
}

fn main() {
    // The floor and the peer recurse.
    std::thread::Builder::new().stack_size(4 << 30).spawn(measure).unwrap().join().unwrap();
}
