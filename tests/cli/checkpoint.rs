//! Runs that are killed, and checkpoints that are torn, forged or foreign.

use std::fs;

use super::support::*;

/// It has 216 points, as many as its bound.
const FEW: &str = "x^6 + 3y^2*z - 2z + 1, y^6 - 5x^3*z^2 + x - 2, z^6 + 2x*y^3 - y + 3";
const RESUME: &str = "points p.txt --json --checkpoint c";
const LOG: &str = "c/paths-1.log";

/// A folder, the output of a whole run there, and that run's log.
fn finished() -> (Folder, String, Vec<u8>) {
    let folder = Folder::with(&[("p.txt", FEW)]);
    let output = folder.run(RESUME, "").ok();
    assert_eq!(output, folder.run("points p.txt --json", "").ok());
    let log = fs::read(folder.path(LOG)).unwrap();
    (folder, output, log)
}

fn resume_from(folder: &Folder, log: &[u8]) -> Run {
    let _ = fs::remove_dir_all(folder.path("c"));
    fs::create_dir(folder.path("c")).unwrap();
    fs::write(folder.path(LOG), log).unwrap();
    folder.run(RESUME, "")
}

fn header_length(log: &[u8]) -> usize {
    log.iter().position(|&byte| byte == b'\n').unwrap() + 1
}

/// Changes the unknowns of every path, and gives each record a valid checksum again.
fn forged(log: &[u8], mut change: impl FnMut(&mut Vec<f64>)) -> Vec<u8> {
    let word = |bytes: &mut &[u8]| u64::from_le_bytes(bytes.split_off(..8).unwrap().try_into().unwrap());
    let (header, mut rest) = log.split_at(header_length(log));
    let mut log = header.to_vec();
    while !rest.is_empty() {
        let (length, _) = (word(&mut rest), word(&mut rest));
        let mut old = rest.split_off(..length as usize).unwrap();
        let mut new = old.split_off(..10).unwrap().to_vec();
        while let Some(head) = old.split_off(..17) {
            new.extend(head);
            if head[16] == 1 {
                let mut parts = (0..2 * word(&mut old)).map(|_| f64::from_bits(word(&mut old))).collect();
                change(&mut parts);
                new.extend((parts.len() as u64 / 2).to_le_bytes());
                new.extend(parts.iter().flat_map(|part| part.to_le_bytes()));
            }
        }
        let fnv = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
        log.extend(
            [new.len() as u64, new.iter().fold(0xcbf2_9ce4_8422_2325, fnv)].map(u64::to_le_bytes).concat(),
        );
        log.extend(new);
    }
    log
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_with_the_same_bytes() {
    let folder = Folder::with(&[("p.txt", MANY)]);
    for (run, bytes) in [(1, 0), (2, 1000), (3, 100_000)] {
        // Nobody reads its output, so it cannot end by itself.
        let mut child = folder.command(RESUME).args(["--threads", "1"]).spawn().unwrap();
        wait_until(|| folder.path(&format!("c/paths-{run}.log")).exists() && folder.log_bytes() >= bytes);
        child.kill().unwrap();
        assert_eq!(Run::of(child).status, None);
    }
    let resumed = folder.run(RESUME, "");
    assert!(resumed.resumed() > 0, "{}", resumed.err);
    assert!(resumed.ok() == folder.run("points p.txt --json", "").ok());
}

#[test]
fn a_finished_run_is_not_repeated_for_other_flags_or_names() {
    let (folder, output, log) = finished();
    let again = folder.run(&format!("{RESUME} --threads 3"), "");
    assert!(again.resumed() >= 216 && again.ok() == output);
    assert_eq!(folder.log_bytes() as usize, log.len() + header_length(&log));
    let (words, renamed) = ("points - --real --precision 300 --json", FEW.replace('z', "z1"));
    let finer = folder.run(&format!("{words} --checkpoint c"), &renamed);
    assert!(finer.resumed() >= 216 && finer.ok() == run(words, &renamed).ok());
}

#[test]
fn what_is_torn_or_damaged_is_redone() {
    let (folder, output, log) = finished();
    let header = header_length(&log);
    let cut = [0, 9, header - 1, header + 7, header + 40, log.len() - 1].map(|length| log[..length].to_vec());
    let flipped = [0, header, header + 7, header + 8, header + 16, log.len() - 3].map(|position| {
        let mut log = log.clone();
        log[position] ^= 0x40;
        log
    });
    for damaged in cut.iter().chain(&flipped) {
        let run = resume_from(&folder, damaged);
        assert!(run.resumed() < 216 && run.ok() == output);
    }
    assert!(resume_from(&folder, &cut[5]).resumed() > 0);
    assert!(resume_from(&folder, &[&log[..], &[0; 100], &[255; 100]].concat()).resumed() >= 216);
}

#[test]
fn forged_ends_prove_nothing() {
    let (folder, output, log) = finished();
    assert_eq!(forged(&log, |_| ()), log);
    let changes: [fn(&mut Vec<f64>); 6] = [
        |parts| parts[2..].fill(0.0),
        |parts| parts[3] = f64::NAN,
        |parts| parts[4] = 1e300,
        |parts| parts[0] *= 0.75,
        |parts| parts[0] = 0.0,
        |parts| parts.truncate(4),
    ];
    for change in changes {
        let run = resume_from(&folder, &forged(&log, change));
        assert!(run.resumed() == 0 && run.ok() == output);
    }
    // One true point for every path: it counts once, and the others are looked for again.
    let mut first = None;
    let repeated = forged(&log, |parts| *parts = first.get_or_insert_with(|| parts.clone()).clone());
    let list = resume_from(&folder, &repeated).json();
    assert!(list["complete"] == true && list["points"].as_array().unwrap().len() == 216);
}

#[test]
fn a_chain_of_jumps_is_undone_without_another_start() {
    let (folder, _, log) = finished();
    // Five paths end at the point of the one before, so only the first two are seen to meet.
    let mut ends: Vec<Vec<f64>> = Vec::new();
    let jumped = forged(&log, |parts| {
        ends.push(parts.clone());
        if (2..=6).contains(&ends.len()) {
            *parts = ends[ends.len() - 2].clone();
        }
    });
    fs::write(folder.path(LOG), jumped).unwrap();
    let run = folder.run(&format!("{RESUME} -v"), "");
    assert_has(&run.err, &["216 paths, 6 tracked again"]);
    assert_eq!(run.json()["complete"], true);
}

#[test]
fn a_foreign_checkpoint_is_refused_and_left_alone() {
    let (folder, _, log) = finished();
    for other in [FEW.replace("+ 3", "+ 4"), format!("{FEW}, x != 0"), "x = 1".into()] {
        folder
            .run("points - --checkpoint c", &other)
            .fails(2, "paths-1.log: this checkpoint cannot be used: it belongs to another problem");
    }
    folder.run(&format!("{RESUME} --seed 5"), "").fails(2, "begun with the seed 0, not 5");
    assert_eq!(folder.log_bytes() as usize, log.len());
    resume_from(&folder, b"{\"format\":\"rankdrop checkpoint\",\"version\":2}\n")
        .fails(2, "format version 2");
    folder.run("points p.txt --checkpoint p.txt", "").fails(2, "cannot keep a checkpoint in p.txt");
    folder.run("points p.txt --checkpoint=", "").fails(2, "--checkpoint needs a folder");
    folder.run("solve p.txt --checkpoint c", "").fails(2, "--checkpoint");
    folder.run("points - --checkpoint c", include_str!("../input/result-v1.json")).fails(2, "a saved result");
}

#[test]
fn a_checkpoint_of_version_1_is_taken_up_whole() {
    let folder = Folder::with(&[("p.txt", FEW)]);
    let run = resume_from(&folder, include_bytes!("../input/checkpoint-v1.log"));
    assert_eq!(run.resumed(), 216);
    let list = run.json();
    assert!(list["complete"] == true && list["points"].as_array().unwrap().len() == 216);
}
