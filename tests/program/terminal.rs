//! The UI in a real pseudo-terminal.

use std::path::Path;
use std::time::Duration;

use crate::pseudo_terminal::{Terminal, command};
use crate::support::{PROGRAM, Sandbox};

pub fn start_with(home: &Sandbox, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
    let mut command = command(Path::new(PROGRAM), &home.path(""), arguments);
    variables.iter().for_each(|(name, value)| command.env(name, value));
    let mut terminal = Terminal::start(command, (80, 24));
    terminal.expect("Redexes");
    terminal
}

fn start(home: &Sandbox, arguments: &[&str]) -> Terminal {
    start_with(home, arguments, &[])
}

/// The session of each stored document.
pub fn stored_sessions(home: &Sandbox) -> Vec<String> {
    let files = std::fs::read_dir(home.path("sessions/work")).into_iter().flatten().flatten();
    let session = |file: std::fs::DirEntry| {
        file.path().extension().filter(|extension| *extension == "work")?;
        let work: serde_json::Value =
            serde_json::from_slice(&std::fs::read(file.path()).ok()?).ok()?;
        Some(work["documents"][0]["session"].as_str()?.to_owned())
    };
    files.filter_map(session).collect()
}

pub fn wait_for(holds: impl Fn() -> bool) {
    assert!((0..3_000).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    }));
}

pub fn is_restored(screen: &vt100::Screen) -> bool {
    let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.bracketed_paste() || screen.hide_cursor() || has_mouse)
}

fn is_cooked(terminal: &Terminal) -> bool {
    format!("{:?}", terminal.master.get_termios().unwrap().local_flags).contains("ICANON")
}

#[test]
fn the_terminal_comes_back_after_an_abort() {
    for signal in ["ABRT", "KILL", "USR1"] {
        let home = Sandbox::new();
        let mut terminal = start(&home, &[]);
        terminal.signal(signal).expect("bang --resume").until(is_restored);
        assert!(is_cooked(&terminal), "{signal}");
    }
}

#[test]
fn t0_is_stepped_by_keyboard() {
    let home = Sandbox::new();
    let mut terminal = start(&home, &[]);
    terminal
        .expect("tight (2,3,1)")
        .send("1")
        .expect("K !I !Ω")
        .send("\r")
        .expect("done (1,1)")
        .send("\x1b[B\r")
        .expect("done (1,2)");
    terminal.send("  ").expect("done (2,3) + left (0,0)").expect("normal form").send("q");
    assert!(terminal.finish().success());
}

#[test]
fn branches_survive_a_kill_and_other_runs() {
    let home = Sandbox::new();
    let mut first = start(&home, &[]);
    first.send("  2u1").expect("3b dB");
    wait_for(|| stored_sessions(&home).iter().any(|text| text.contains("length = 5")));
    first.signal("KILL").finish();
    start(&home, &[]).send("q").finish();

    let (mut resumed, mut other) = (start(&home, &["--resume"]), start(&home, &["-e", "der !y"]));
    resumed
        .expect("3a s! (1,2)")
        .expect("done (2,1)")
        .send(" ")
        .expect("done (2,2)")
        .send("q")
        .finish();
    other.send("q").finish();
    // The run that only looked at t0 left nothing.
    assert_eq!(stored_sessions(&home).len(), 2);
}

#[test]
fn every_way_out_restores_the_terminal_and_saves_the_work() {
    for way in ["q", "\x03", "TERM", "INT", "HUP"] {
        let home = Sandbox::new();
        let mut terminal = start(&home, &[]);
        terminal.send(" ").expect("done (0,1)");
        assert!(!is_restored(terminal.parser.screen()) && !is_cooked(&terminal));
        if way.starts_with(char::is_uppercase) {
            terminal.signal(way)
        } else {
            terminal.send(way)
        };
        assert_eq!(terminal.finish().success(), way.len() == 1, "{way:?}");
        assert!(is_restored(terminal.parser.screen()) && is_cooked(&terminal), "{way:?}");
        assert!(stored_sessions(&home)[0].contains("rule = \"d!\""), "{way:?}");
    }
}

pub fn wait_until_stopped(process: u32) {
    let line =
        format!("ps -o stat= -p {process} 2>/dev/null || cut -d' ' -f3 /proc/{process}/stat");
    let state = || std::process::Command::new("sh").args(["-c", &line]).output().unwrap().stdout;
    wait_for(|| state().contains(&b'T'));
}

#[test]
fn a_term_goes_to_the_users_editor_and_back() {
    let home = Sandbox::new();
    home.write("edit.sh", "echo ready; read more; echo \"  $more\" >> \"$1\"");
    let mut terminal = start_with(&home, &[], &[("EDITOR", "sh edit.sh")]);
    terminal
        .send("eK\x0f")
        .expect("ready")
        .send("!a\n")
        .expect("Enter a term")
        .send("\r")
        .expect("left (1,1)");
}

#[test]
fn no_color_leaves_no_colour_and_the_selection_visible() {
    let home = Sandbox::new();
    let mut terminal = start_with(&home, &[], &[("NO_COLOR", "1")]);
    let screen = terminal.expect("q quit").parser.screen();
    let mut cells =
        (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
    assert!(cells.clone().all(|cell| (cell.fgcolor(), cell.bgcolor()) == Default::default()));
    assert!(cells.any(vt100::Cell::inverse));
}

#[test]
fn long_work_shows_progress_and_is_cancelled() {
    let forever = "60 2 (λp a b.p b a) (λa b.a) a b";
    let home = Sandbox::new();
    let mut terminal =
        start(&home, &["--calculus", "cbn", "--fuel", "1000000000000", "-e", forever]);
    terminal
        .expect("Esc cancels")
        .send("\x1b")
        .expect("counting was cancelled")
        .send(" ")
        .expect("done (1,0)");
}

#[test]
fn a_home_that_cannot_be_written_gets_a_message_and_the_work_goes_elsewhere() {
    let home = Sandbox::new();
    home.write("sessions", "in the way");
    let mut terminal = start_with(&home, &[], &[("TMPDIR", home.path("").to_str().unwrap())]);
    terminal.send(" ").expect("work is not stored").expect("done (0,1)").send("q").finish();
    assert!(
        std::fs::read_dir(home.path(""))
            .unwrap()
            .flatten()
            .any(|file| file.file_name().to_string_lossy().starts_with("bang-"))
    );
}

#[test]
fn example_3_1_is_built_by_keyboard_across_a_kill() {
    let home = Sandbox::new();
    let mut terminal = start(&home, &["-e", "? |- der(!K) !I !Omega : [alpha] -> alpha"]);
    let apply = |terminal: &mut Terminal, rule: &str, multiset: &str, after: &str| {
        terminal
            .expect("an open goal")
            .send("\r")
            .expect("type to filter")
            .send(&format!("{rule}\r"));
        if !multiset.is_empty() {
            terminal.expect("Type M").send(&format!("{multiset}\r"));
        }
        terminal.expect(after);
    };
    apply(&mut terminal, "app", "[]", "2 open goals · size 1");
    apply(&mut terminal, "app", "[[alpha] -> alpha]", "3 open goals · size 2");
    apply(&mut terminal, "dr", "", "3 open goals · size 3");
    apply(&mut terminal, "bg", "", "⊢ K :");
    apply(&mut terminal, "abs", "", "3 open goals · size 4");
    wait_for(|| stored_sessions(&home).iter().any(|text| text.contains("abs ⊢ K")));
    terminal.signal("KILL").finish();

    let mut terminal = start(&home, &["--resume"]);
    apply(&mut terminal, "abs", "", "3 open goals · size 5");
    apply(&mut terminal, "ax", "", "2 open goals · size 6");
    apply(&mut terminal, "bg", "", "⊢ I :");
    apply(&mut terminal, "abs", "", "2 open goals · size 7");
    apply(&mut terminal, "ax", "", "1 open goal · size 8");
    apply(&mut terminal, "bg", "", "valid · size 8");
    terminal.send(" ").expect("size 8 became 7");
}

#[test]
fn a_relation_is_one_of_the_calculus_that_is_opened() {
    let home = Sandbox::new();
    home.write("my.calculus", "calculus mine extends plotkin\nrelation outer: beta in E\n");
    start(&home, &["my.calculus", "--relation", "outer"]).expect("by outer");
}
