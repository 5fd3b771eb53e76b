//! The man page, which is made from the definitions of the arguments.

use std::path::Path;

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Cli;

const PAGE: &str = "docs/diagcheck.1";
const ENDING: &str = r#".SH "EXIT STATUS"
.TP
0
No error was found.
.TP
1
Errors were found.
.TP
2
The check could not be made: bad usage, unreadable input, no source file, or no entry in the catalog.
.SH ENVIRONMENT
.TP
NO_COLOR
Turns colour off.
.TP
CLICOLOR_FORCE
Turns colour on, also in a pipe.
.SH FILES
.TP
diagcheck.toml
The settings. The folder that holds it, or \fIpod/perldiag.pod\fR, is the root of a project.
.TP
diagcheck\-baseline.txt
The findings that are accepted for now, in the root.
.SH "SEE ALSO"
\fBperldiag\fR(1), \fBsplain\fR(1), \fBpodchecker\fR(1)
"#;

/// One page, with a part for each command.
fn page() -> String {
    let mut top = Cli::command().disable_help_subcommand(true);
    top.build();
    let man = Man::new(top.clone())
        .source("diagcheck")
        .manual("User Commands");
    let mut page = section(|out| man.render_title(out));
    page += &section(|out| man.render_name_section(out));
    page +=
        ".SH SYNOPSIS\n\\fBdiagcheck\\fR [\\fICOMMAND\\fR] [\\fIOPTIONS\\fR] [\\fIPATH\\fR]...\n";
    page += ".SH COMMANDS\n";
    top.get_subcommands()
        .for_each(|command| describe(command, &mut page));
    // Each part starts by defining the same string for an apostrophe.
    let lines = page.lines().enumerate();
    let kept = lines.filter(|(number, line)| *number < 2 || !line.contains(".ds Aq"));
    kept.map(|(_, line)| format!("{}\n", line.trim_end()))
        .collect::<String>()
        + ENDING
}

fn describe(command: &Command, page: &mut String) {
    if command.has_subcommands() {
        return command
            .get_subcommands()
            .for_each(|inner| describe(inner, page));
    }
    let usage = command
        .clone()
        .render_usage()
        .to_string()
        .replace('-', r"\-");
    *page += &format!(".SS \"{}\"\n", usage.trim_start_matches("Usage: "));
    let man = Man::new(command.clone().mut_arg("help", |help| help.hide(true)));
    let text = section(|out| man.render_description_section(out))
        + &section(|out| man.render_options_section(out));
    page.extend(
        text.split_inclusive('\n')
            .filter(|line| !line.starts_with(".SH")),
    );
}

fn section(render: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut roff = Vec::new();
    render(&mut roff).unwrap();
    String::from_utf8(roff).unwrap()
}

#[test]
fn the_man_page_is_up_to_date() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(PAGE);
    if std::env::var_os("UPDATE_MAN_PAGE").is_some() {
        std::fs::write(&path, page()).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        committed == page(),
        "{PAGE} is out of date: run `UPDATE_MAN_PAGE=1 cargo test man_page`"
    );
}
