//! The ends of paths on disk, so that a run that was killed can go on. `docs/clusters.md` has the format.
//!
//! Each run appends to a log of its own, and never changes another. So a kill can only tear the last record of a log,
//! and a run that lingers beside its successor does no harm. No certificate is stored.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use kernels::Prime;
use model::problem::System;
use runtime::{Control, Error, Result, Wire};
use serde_json::{Value, json};

use crate::round::Outcome;
use crate::tracker::PathEnd;

const FORMAT: &str = "rankdrop checkpoint";
const VERSION: u64 = 1;
const MOST_HEADER_BYTES: u64 = 4096;
/// A kill loses nothing that was written. A crash of the machine loses what was not yet synced.
const SYNC_INTERVAL: Duration = Duration::from_secs(10);

/// The number of the start system, and of the [`super::tracker::TrackerSettings`].
type RoundName = (u8, u8);

pub struct Checkpoint {
    /// Of the start systems. The first run chooses it.
    pub key: u64,
    pub earlier: Logs,
    pub(crate) log: Log,
}

/// The logs of earlier runs, the latest first.
pub struct Logs(Vec<PathBuf>);

pub(crate) struct Log {
    path: PathBuf,
    file: File,
    synced: Instant,
}

impl Checkpoint {
    /// Makes the folder if need be. `key` holds unless an earlier run chose one.
    pub fn open(folder: &Path, system: &System, seed: u64, key: u64, control: &Control) -> Result<Self> {
        let unusable =
            |error| Error::input(format!("cannot keep a checkpoint in {}: {error}", folder.display()));
        let (problem, numbers) = (fingerprint(system, control)?, log_numbers(folder).map_err(unusable)?);
        let mut keyed = Vec::new();
        for path in numbers.iter().map(|&number| log_path(folder, number)) {
            let header = open_log(&path).map_err(|error| unreadable(&path, &error))?.0;
            let key = read_key(&header, problem, seed).map_err(|error| error.at(path.display()))?;
            keyed.extend(key.map(|key| (path, key)));
        }
        let key = keyed.first().map_or(key, |first| first.1);
        let earlier = keyed.into_iter().rev().filter(|log| log.1 == key).map(|log| log.0).collect();
        let [problem, seed, start] = [problem, seed, key].map(|number| number.to_string());
        let header =
            json!({"format": FORMAT, "version": VERSION, "problem": problem, "seed": seed, "start": start});
        let log = Log::create(folder, numbers.last().map_or(1, |last| u64::from(*last) + 1), &header);
        Ok(Self { key, earlier: Logs(earlier), log: log.map_err(unusable)? })
    }
}

/// A hash of the system's shape, and of its values at a fixed point modulo a prime. So it does not depend on the names
/// or the layout in the file.
fn fingerprint(system: &System, control: &Control) -> Result<u64> {
    let prime = Prime::characteristic((1 << 31) - 1).expect("it is a Mersenne prime");
    let point: Vec<u64> = (0..system.variables()).map(|k| checksum(&k.encoded()) % prime.value()).collect();
    let polynomials = [system.polynomials(), system.nonzero.iter().collect()].concat();
    let values = system.circuit.evaluate(&prime, &point, &[], &polynomials, control)?;
    let shape = vec![system.variables(), system.matrix.len(), system.columns(), system.equations.len()];
    Ok(checksum(&(shape, values).encoded()))
}

/// FNV-1a, with 64 bits.
fn checksum(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn log_path(folder: &Path, number: impl std::fmt::Display) -> PathBuf {
    folder.join(format!("paths-{number}.log"))
}

fn log_numbers(folder: &Path) -> io::Result<Vec<u32>> {
    fs::create_dir_all(folder)?;
    let mut numbers = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let number = path.file_stem().and_then(|stem| stem.to_str()?.strip_prefix("paths-")?.parse().ok());
        numbers.extend(number.filter(|number: &u32| log_path(folder, number) == path));
    }
    runtime::sort::ascending(&mut numbers);
    Ok(numbers)
}

/// The first line, and the rest.
fn open_log(path: &Path) -> io::Result<(Vec<u8>, BufReader<File>)> {
    let (mut header, mut reader) = (Vec::new(), BufReader::new(File::open(path)?));
    reader.by_ref().take(MOST_HEADER_BYTES).read_until(b'\n', &mut header)?;
    Ok((header, reader))
}

/// `None` if the header is torn.
fn read_key(header: &[u8], problem: u64, seed: u64) -> Result<Option<u64>> {
    let header: Value = serde_json::from_slice(header).unwrap_or_default();
    let number = |key: &str| header[key].as_str()?.parse::<u64>().ok();
    let fault = match (number("problem"), number("seed")) {
        _ if header["format"] != FORMAT => return Ok(None),
        _ if header["version"] != VERSION => {
            format!("it has format version {}, and this rankdrop reads version {VERSION}", header["version"])
        }
        (Some(other), _) if other != problem => {
            "it belongs to another problem; name another folder".to_owned()
        }
        (_, Some(other)) if other != seed => {
            format!("it was begun with the seed {other}, not {seed}; give that seed, or name another folder")
        }
        (problem, seed) => return Ok(problem.and(seed).and(number("start"))),
    };
    Err(Error::input(format!("this checkpoint cannot be used: {fault}")))
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot read the checkpoint {}: {error}", path.display()))
}

/// Each of the paths once, with its end if a log has it. Those without come first, so that even a short run gets on.
pub(crate) fn with_ends(
    paths: Vec<u64>,
    logs: Option<&Logs>,
    round: RoundName,
) -> Result<impl Iterator<Item = Result<(u64, Option<PathEnd>)>>> {
    let ends = move || logs.into_iter().flat_map(move |logs| logs.ends(round));
    let mut is_stored = vec![false; paths.len()];
    for end in ends() {
        paths.binary_search(&end?.0).into_iter().for_each(|position| is_stored[position] = true);
    }
    let mut stored = is_stored.contains(&true).then(ends).into_iter().flatten().fuse();
    let (mut missing, mut vanished) = (0..paths.len(), 0..paths.len());
    Ok(std::iter::from_fn(move || {
        if let Some(position) = missing.find(|&position| !is_stored[position]) {
            return Some(Ok((paths[position], None)));
        }
        let mut is_due = |position: usize| std::mem::take(&mut is_stored[position]);
        match stored
            .find(|end| end.as_ref().map_or(true, |end| paths.binary_search(&end.0).is_ok_and(&mut is_due)))
        {
            Some(end) => Some(end.map(|(path, end)| (path, Some(end)))),
            // A log may have been cut since the first reading.
            None => vanished.find(|&position| is_due(position)).map(|position| Ok((paths[position], None))),
        }
    }))
}

impl Logs {
    /// The paths of a round with their ends, one record in memory at a time.
    fn ends(&self, round: RoundName) -> impl Iterator<Item = Result<(u64, PathEnd)>> {
        let (mut logs, mut current, mut ends) = (self.0.iter(), None, Vec::new().into_iter());
        let mut next = move || {
            // Each pass reads a record, or moves to the next log.
            while ends.len() == 0 {
                let Some((path, reader)) = &mut current else {
                    let Some(path) = logs.next() else { break };
                    current = Some((path, open_log(path).map_err(|error| unreadable(path, &error))?.1));
                    continue;
                };
                match read_record(reader, round).map_err(|error| unreadable(path, &error))? {
                    Some(record) => ends = record.into_iter(),
                    None => current = None,
                }
            }
            Ok(ends.next())
        };
        std::iter::from_fn(move || next().transpose())
    }
}

/// `None` at the end of the log. A record that is torn, damaged or of another round has no ends.
fn read_record(reader: &mut impl Read, round: RoundName) -> io::Result<Option<Vec<(u64, PathEnd)>>> {
    let mut read = |length: u64| {
        let mut bytes = Vec::new();
        reader.take(length).read_to_end(&mut bytes).map(|_| bytes)
    };
    let Some((length, sum)) = <(u64, u64)>::decoded(&read(16)?) else { return Ok(None) };
    let body = read(length)?;
    let ends = body.strip_prefix(&round.encoded()[..]).filter(|_| checksum(&body) == sum);
    Ok(Some(ends.and_then(Wire::decoded).unwrap_or_default()))
}

impl Log {
    fn create(folder: &Path, first_number: u64, header: &Value) -> io::Result<Self> {
        // Another run may have taken a number meanwhile. A folder has finitely many.
        let (path, mut file) = (first_number..)
            .map(|number| log_path(folder, number))
            .map(|path| File::create_new(&path).map(|file| (path, file)))
            .find(|made| !matches!(made, Err(error) if error.kind() == ErrorKind::AlreadyExists))
            .expect("the range has no end")?;
        file.write_all(format!("{header}\n").as_bytes())?;
        // Not every system can sync a folder, and the name then reaches the disk a little later.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(Self { path, file, synced: Instant::now() })
    }

    /// Saves the ends that no log has yet.
    pub(crate) fn append(&mut self, round: RoundName, outcomes: &[Outcome]) -> Result<()> {
        let new: Vec<_> = outcomes.iter().filter(|outcome| !outcome.is_resumed).collect();
        if !new.is_empty() {
            let mut body = (round, new.len()).encoded();
            for outcome in new {
                outcome.path.put(&mut body);
                outcome.end.put(&mut body);
            }
            let record = [(body.len(), checksum(&body)).encoded(), body].concat();
            self.file.write_all(&record).map_err(|error| self.unwritable(&error))?;
        }
        if self.synced.elapsed() >= SYNC_INTERVAL { self.sync() } else { Ok(()) }
    }

    pub(crate) fn sync(&mut self) -> Result<()> {
        self.synced = Instant::now();
        self.file.sync_data().map_err(|error| self.unwritable(&error))
    }

    fn unwritable(&self, error: &io::Error) -> Error {
        Error::limit(format!("cannot write the checkpoint {}: {error}", self.path.display()))
    }
}
