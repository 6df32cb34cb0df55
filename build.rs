//! Names the shared library for the system's loader, which Cargo leaves undone.

use std::{env, fs};

const HEADER: &str = "include/rankdrop.h";

fn main() {
    println!("cargo::rerun-if-changed={HEADER}");
    // Cargo would hand these arguments on to the shared libraries of crates that depend on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_none() {
        return;
    }
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let link = |argument: &str| println!("cargo::rustc-link-arg-cdylib=-Wl,{argument}");
    let abi = abi_version();
    if target("VENDOR") == "apple" {
        let name = format!("librankdrop.{abi}.dylib");
        link(&format!("-install_name,@rpath/{name}"));
        link_in_target_folder(&name, "librankdrop.dylib");
    } else if target("FAMILY") == "unix" {
        let name = format!("librankdrop.so.{abi}");
        link(&format!("-soname,{name}"));
        // After dlclose, a thread that ends would run destructors whose code is gone.
        link("-z,nodelete");
        link_in_target_folder(&name, "librankdrop.so");
    }
}

fn abi_version() -> u32 {
    let header = fs::read_to_string(HEADER).expect("the header is part of the package");
    let version = header.lines().find_map(|line| line.strip_prefix("#define RANKDROP_ABI_VERSION "));
    version.and_then(|version| version.trim().parse().ok()).expect("the header states its ABI version")
}

/// A program that was linked against `target/release` asks the loader for the versioned name.
#[cfg(unix)]
fn link_in_target_folder(name: &str, library: &str) {
    let output = std::path::PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    // The output is in <profile>/build/<package>/out.
    if let Some(profile) =
        output.ancestors().nth(2).filter(|up| up.ends_with("build")).and_then(|up| up.parent())
    {
        // The link is a convenience, and is often there already.
        let _ = std::os::unix::fs::symlink(library, profile.join(name));
    }
}

#[cfg(not(unix))]
fn link_in_target_folder(_name: &str, _library: &str) {}
