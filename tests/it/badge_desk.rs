//! Lists of guests, and giving each a badge of their own.

use std::io::Write;

use lightloom::formats::table;

use crate::support::Home;

fn rows(home: &Home, name: &str) -> Vec<String> {
    let table = table::read(&home.path(name)).unwrap().table(&["name"]).unwrap();
    table.rows.iter().map(|row| format!("{}: {}", row.number, row.cells.join("|"))).collect()
}

#[test]
fn a_total_is_left_out_and_other_odd_rows_are_warned_of() {
    let home = Home::new();
    home.write("guests.xlsx", include_bytes!("../files/guests.xlsx"));
    let run = home.run("badge batch guests.xlsx --text {name}{table} -o out").ok();
    assert!(run.out.contains("2 files") && run.err.contains("row 6: “Total 2”"), "{run:?}");
    assert!(home.path("out/002-Guest-Ω12.hex").exists());
    home.write("p.csv", "name\nZoe\u{308}\nBo\nCy\nDi\nEd\nx\u{30C}\nname\n42\nTotal: 7\n");
    let run = home.run("badge batch p.csv --text {name} -o more").ok();
    assert!(
        ["repeats the header", "its name is a number", "may be a total"].iter().all(|it| run.err.contains(it)),
        "{run:?}"
    );
    assert!(home.path("more/001-Zoë.hex").exists() && home.path("more/006-x\u{30C}.hex").exists());
}

#[test]
fn a_workbooks_numbers_are_as_it_shows_them() {
    let (home, mut book) = (Home::new(), rust_xlsxwriter::Workbook::new());
    book.add_worksheet().set_hidden(true).write(0, 0, "Hidden").unwrap();
    let sheet = book.add_worksheet().set_active(true).write_row(1, 0, ["Name", "Seat"]).unwrap();
    let cells = [(7.0, "000"), (0.25, "0%"), (46380.0, "yyyy-mm-dd"), (0.1 + 0.2, "General"), (1234.5, "#,##0.00")];
    for ((number, format), column) in cells.into_iter().zip(0..) {
        sheet.write_with_format(2, column, number, &rust_xlsxwriter::Format::new().set_num_format(format)).unwrap();
    }
    home.write("a.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(rows(&home, "a.xlsx"), ["3: 007|25%|2026-12-24|0.3|1,234.50"]);

    let content = r#"<d xmlns:t="t"><spreadsheet><table t:name="A">
        <table-row><table-cell><p>Name</p></table-cell><table-cell><p>Seat</p></table-cell></table-row>
        <table-row t:number-rows-repeated="2"><table-cell t:number-columns-repeated="1024"/></table-row>
        <table-row><table-cell><annotation><p>No</p></annotation><p>A<s/><span>B</span></p></table-cell>
        <table-cell t:value="7" t:number-columns-repeated="2"><p>007</p></table-cell></table-row>
        <table-row t:number-rows-repeated="1048000"><table-cell/></table-row></table></spreadsheet></d>"#;
    let mut archive = zip::ZipWriter::new(std::fs::File::create(home.path("a.ods")).unwrap());
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    archive.finish().unwrap();
    assert_eq!(rows(&home, "a.ods"), ["4: A B|007|007"]);
}

#[test]
fn the_phone_apps_badge_is_read() {
    use lightloom::devices::badge::protocol::Upload;
    use lightloom::devices::badge::{Mode, Panel, Speed};
    let saved = r#"{"messages":[{"text":["0018243c42424224180000","007e40407c404040400000"],"flash":false,"marquee":true,"speed":"0x30","mode":"0x04","invert":false}]}"#;
    let home = Home::new();
    home.write("phone.json", saved);
    home.run("export phone.json -o out.hex").ok();
    let upload = Upload::decode(&home.packets("out.hex").concat(), Panel::Standard).unwrap().unwrap();
    let [slot] = upload.slots() else { panic!("not one message") };
    assert_eq!((slot.mode, slot.speed, slot.marquee, slot.flash), (Mode::Fixed, Speed::ALL[3], true, false));
    assert!(home.read("out.hex").replace('\n', "").contains("0018243c42424224180000007e40407c404040400000"));
    home.write("own.json", saved.replace("0x04", "0x0A"));
    assert!(home.run("export own.json -o out.hex").ok().err.contains("the app's own"));
    home.write("short.json", saved.replace("180000", "18"));
    home.run("check short.json").fails(1, &["message 1", "chunk 1"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs dbus-daemon"]
fn thirty_guests_out_of_order_each_get_a_badge_of_their_own() {
    use lightloom::devices::badge::{Emulator, Firmware};

    use crate::support::bluez::{BADGE_DATA, Bluez, Gadget};
    use crate::support::terminal::Terminal;
    use crate::support::{Background, eventually, share};

    let badge = |index: usize| {
        let mut badge =
            Gadget::badge("LSLED", format!("AA:00:00:00:00:{index:02}").leak(), share(Emulator::new(Firmware::Oem)));
        badge.heard = false;
        badge
    };
    let (bluez, name) = (Bluez::with((0..30).map(badge)), |turn: usize| format!("Guest {}", turn * 7 % 30));
    let home = &bluez.home;
    home.write(
        "people.csv",
        String::from_iter(["name\n".to_owned()].into_iter().chain((0..30).map(|row| format!("Guest {row}\n")))),
    );
    for turns in [0..15, 15..30] {
        let ((mut keys, input), log) = (Terminal::keyboard(), std::fs::File::create(home.path("err")).unwrap());
        let mut command = home.command(&["badge", "batch", "people.csv", "--text", "{name}", "--to", "ble"]);
        let _desk = Background(command.stdin(input).stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap());
        for turn in turns {
            // The last guest's badge goes on advertising.
            (0..30).for_each(|index| bluez.gadget(index).heard = index == turn || index + 1 == turn);
            writeln!(keys, "{}", name(turn)).unwrap();
            eventually("it is sent", || home.read("err").contains(&format!(": {}\n  Sent", name(turn))));
        }
    }
    for turn in 0..30 {
        home.run_with(&["export", "--text", &name(turn), "--device", "badge", "-o", "one.hex"]).ok();
        assert_eq!(bluez.gadget(turn).written_to(BADGE_DATA)[4..], home.packets("one.hex")[4..], "{turn}");
    }

    home.write("late.csv", "name\nAda\nBo\n");
    let late = |flags| home.run(&format!("badge batch late.csv --text {{name}} --to ble --wait 0 {flags}"));
    late("").fails(1, &["several devices", "--nearest"]);
    bluez.gadget(28).heard = false;
    late("").fails(1, &["row 3 was not sent", "no new badge", "has “Ada”"]);
    assert!(late("--person bo --reuse").ok().err.contains("“Ada” has no badge any more"));
}

#[test]
#[cfg(all(unix, feature = "gui"))]
fn the_desk_finds_corrects_adds_waits_for_the_next_badge_and_comes_back_with_the_project() {
    use lightloom::devices::badge::{Emulator, Firmware};

    use crate::support::terminal::Terminal;
    use crate::support::window::Window;
    use crate::support::{eventually, share};

    let home = Home::new();
    let open = |file| Window::open(&home.path("data"), file, iced::Size::new(1024.0, 700.0));
    let plug_in = || {
        let badge = share(Emulator::new(Firmware::Open));
        let terminal = Terminal::serving(badge.clone());
        _ = std::fs::remove_file(home.path("port"));
        std::os::unix::fs::symlink(&terminal.path, home.path("port")).unwrap();
        (terminal, badge)
    };
    let table = home.write("people.csv", "Name;Seat\nAda;1\n=Bo;2\nZoë;3\n");
    let mut window = open(None);
    window.click("LED name badge").click("Everyone").will_choose([table]).click("Choose a list…");
    window.click("Send").sees("Sent 1 message").sees("0 of 3 done").click("Dismiss");

    let first = plug_in();
    window.send_to(&format!("serial:{}", home.path("port").display()));
    window.fill("Find a person", "zoe").fill("Guest's Name", "Zoë Q").waits_for_tasks = false;
    window.click("Send").awaits("1 of 3 done");
    home.run_with(&["export", "--text", "Zoë Q", "--device", "badge", "--firmware", "open", "-o", "z.hex"]).ok();
    let wanted =
        lightloom::devices::badge::protocol::Upload::decode(&home.packets("z.hex").concat(), Default::default())
            .unwrap()
            .unwrap();
    eventually("the badge has the name", || {
        first.1.lock().unwrap().held().slots().first().map(|it| &it.columns) == Some(&wanted.slots()[0].columns)
    });
    window
        .fill("Find a person", "Walt")
        .click("Add a walk-in")
        .click("Send this badge")
        .awaits("unplug the last badge")
        .sees("Has “Zoë Q”");
    let _second = plug_in();
    window
        .awaits("2 of 4 done")
        .will_choose([home.path("desk")])
        .press("Ctrl+s")
        .until("it is saved", |_| home.path("desk.ron").exists());
    assert_eq!(
        home.read("desk.ron").lines().filter(|line| line.contains("mark:") && line.contains("cells:")).count(),
        4
    );
    window.rest(std::time::Duration::from_millis(50));
    drop(window);

    std::fs::remove_file(home.path("port")).unwrap();
    let mut window = open(Some(home.path("desk.ron")));
    window.sees("2 of 4 done").click("Untick walk-in").sees("1 of 4 done");
    for name in ["ticked.csv", "ticked.xlsx"] {
        window.will_choose([home.path(name)]).click("Save the list…");
    }
    assert_eq!(rows(&home, "ticked.csv"), ["2: Ada|1", "3: '=Bo|2", "4: Zoë Q|3|yes", "5: Walt"]);
    assert_eq!(rows(&home, "ticked.xlsx")[1], "3: =Bo|2");
    window.will_choose([home.path("ticked.csv")]).click("Read a list…").sees("1 of 4 done").find("=Bo");
}
