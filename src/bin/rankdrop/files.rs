//! Files and standard streams.

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome, Status};
use crate::notes::note;
use crate::signals;

const BUFFER: usize = 1 << 16;

pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_stream(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// Reads a file, or standard input for `-`, unless it has more than `most` bytes.
pub fn read(path: &Path, most: u64) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if is_stream(path) {
        if io::stdin().is_terminal() {
            note("Reading standard input; end it with Ctrl-D.");
        }
        io::stdin().take(most.saturating_add(1)).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most.saturating_add(1)).read_to_end(&mut bytes))
    };
    let (status, cause) = match read {
        Ok(length) if length as u64 <= most => return Ok(bytes),
        Ok(_) => (Status::Limit, format!("it is longer than the limit of {} MB", most >> 20)),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => (Status::Limit, error.to_string()),
        Err(error) => (Status::Input, error.to_string()),
    };
    Err(Failure::new(status, format_args!("cannot read {}: {cause}", name(path))))
}

fn write_buffered(sink: impl Write, content: &dyn Display) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(BUFFER, sink);
    write!(sink, "{content}")?;
    sink.flush()
}

pub fn print(content: &dyn Display) -> Outcome {
    match write_buffered(io::stdout().lock(), content) {
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(Status::Other, format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A file that keeps its old content until the new one is complete.
pub struct OutputFile {
    given: PathBuf,
    /// Behind any symbolic links, which stay as they are.
    target: PathBuf,
    /// A device or a pipe cannot be replaced.
    in_place: bool,
}

impl OutputFile {
    /// Fails now, not after hours of solving, if the file cannot be written or is the problem's.
    pub fn prepare(path: &Path, problem: Option<&Path>) -> Outcome<Self> {
        let in_place = fs::metadata(path).is_ok_and(|found| !found.is_file());
        let file = Self { given: path.to_owned(), target: behind_links(path), in_place };
        let is_problem = |problem| fs::canonicalize(problem).is_ok_and(|problem| problem == file.target);
        let checked = if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            Err(io::Error::other("it names a folder"))
        } else if path.file_name().is_none() {
            Err(io::Error::other("it names no file"))
        } else if in_place {
            Ok(())
        } else if problem.is_some_and(is_problem) {
            Err(io::Error::other("it is the problem's own file"))
        } else if fs::metadata(path).is_ok_and(|found| found.permissions().readonly()) {
            Err(io::Error::other("it is read-only"))
        } else {
            Draft::beside(&file.target).map(drop)
        };
        checked.map_err(|error| file.failure(Status::Input, &error))?;
        Ok(file)
    }

    /// Such a file may be standard output under another name.
    pub fn is_in_place(&self) -> bool {
        self.in_place
    }

    pub fn write(&self, content: &dyn Display) -> Outcome {
        let written = match self.in_place {
            true => File::create(&self.given).and_then(|file| write_buffered(file, content)),
            false => self.replace(content),
        };
        written.map_err(|error| self.failure(Status::Other, &error))
    }

    fn replace(&self, content: &dyn Display) -> io::Result<()> {
        let draft = Draft::beside(&self.target)?;
        if let Ok(old) = fs::metadata(&self.target) {
            draft.file.set_permissions(old.permissions())?;
        }
        write_buffered(&draft.file, content)?;
        draft.file.sync_all()?;
        fs::rename(&draft.path, &self.target)
    }

    fn failure(&self, status: Status, error: &io::Error) -> Failure {
        Failure::new(status, format_args!("cannot write {}: {error}", self.given.display()))
    }
}

fn behind_links(path: &Path) -> PathBuf {
    // The second way is for a link to a file that does not exist yet.
    let linked = || fs::read_link(path).map(|target| path.with_file_name("").join(target));
    fs::canonicalize(path).or_else(|_| linked()).unwrap_or_else(|_| path.to_owned())
}

/// A new file in the target's folder, removed unless it has been renamed.
struct Draft {
    path: PathBuf,
    file: File,
}

impl Draft {
    fn beside(target: &Path) -> io::Result<Self> {
        let mut attempt = 0;
        loop {
            let path = target.with_file_name(format!(".rankdrop-{}-{attempt}.part", std::process::id()));
            signals::remove_on_signal(Some(&path));
            match OpenOptions::new().write(true).create_new(true).open(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
                opened => return opened.map(|file| Self { path, file }),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        signals::remove_on_signal(None);
    }
}
