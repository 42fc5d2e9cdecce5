//! The program when the disk or the memory runs out, and with files past its limits.

use std::fs;
use std::process::Command;

use crate::support::{Home, Run, dot};

/// Runs the program in a shell that has been given limits.
pub fn limited(home: &Home, limits: &str, line: &str) -> Run {
    let plain = home.command(&[]);
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("{limits}; exec \"$0\" {line}")).arg(plain.get_program()).current_dir(home.path(""));
    shell.envs(plain.get_envs().filter_map(|(name, value)| Some((name, value?)))).output().unwrap().into()
}

#[test]
fn a_kill_or_a_full_disk_during_a_save_leaves_the_old_file_whole() {
    let home = Home::new();
    home.example("heartbeat");
    home.write_picture("a.png", &dot(0));
    let (before, import) = (home.read("heartbeat.ron"), "import a.png -o heartbeat.ron");
    limited(&home, "trap '' XFSZ; ulimit -f 2", import).fails(1, &["cannot write heartbeat.ron"]);
    assert_eq!(fs::read_dir(home.path("")).unwrap().count(), 2, "nothing is left behind");
    // Without the trap, the system kills it at the write that goes past the limit.
    assert_eq!(limited(&home, "ulimit -c 0; ulimit -f 2", import).code, None);
    assert_eq!(home.read("heartbeat.ron"), before);
    home.run(import).ok();
}

#[test]
fn what_is_past_a_limit_is_refused_before_memory_is_taken_for_it() {
    let home = Home::new();
    fs::File::create(home.path("huge.ron")).unwrap().set_len(600 << 20).unwrap();
    let mut wide = Vec::new();
    png::Encoder::new(&mut wide, 60_000, 60_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0x78, 0x9C])
        .unwrap();
    home.write("wide.png", wide);
    let drawing = |size: &str, frames: usize| {
        let frames = "(ms: 1, cels: [[]]),".repeat(frames);
        format!(
            "(version: 1, devices: [], drawings: [(id: 1, name: \"x\", size: {size}, depth: Mono, layers: [(name: \"\")], frames: [{frames}])])"
        )
    };
    home.write("vast.ron", drawing("(2048, 2048)", 100));
    home.write("long.ron", drawing("(1, 1)", 10_001));
    home.write("deep.json", format!("{{\"message\": {}}}", "[".repeat(100_000)));
    home.write("deep.toml", format!("[[message]]\ntext = {}", "[".repeat(100_000)));
    home.write("deep.ron", format!("(version: 1, devices: {})", "[".repeat(100_000)));
    home.write("wide.xbm", "#define a_width 900000\n#define a_height 900000\nstatic char a_bits[] = { 0x01 };");
    for (file, words) in [
        ("huge.ron", "512 MB"),
        ("wide.png", "too large"),
        ("vast.ron", "million"),
        ("long.ron", "10000"),
        ("deep.json", ""),
        ("deep.toml", ""),
        ("deep.ron", "line 1"),
        ("wide.xbm", ""),
    ] {
        limited(&home, "ulimit -d 100000", &format!("check {file} --device l8")).fails(1, &[file, words]);
    }
}
