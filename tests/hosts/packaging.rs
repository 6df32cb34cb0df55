//! Building and installing as users do, outside the checkout.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::header;
use super::support::{Example, compiler, files_in, run, run_quietly, source};

/// Makes Cargo under `command` build without optimizing and in one shared folder, which is returned
/// with a lock on it. The commands are the users' own; only the time is spared.
pub fn with_quick_builds(command: &mut Command) -> (MutexGuard<'static, ()>, PathBuf) {
    static FOLDER: Mutex<()> = Mutex::new(());
    let lock = FOLDER.lock().unwrap_or_else(PoisonError::into_inner);
    command
        .env("CARGO_TARGET_DIR", target_folder())
        // Unlike a profile's level, this also overrides those of single packages.
        .env("RUSTFLAGS", "-Copt-level=0 -Cdebug-assertions=off")
        .env("CARGO_INCREMENTAL", "0");
    (lock, target_folder())
}

fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("packaging")
}

/// Runs a build.
#[track_caller]
pub fn build(command: &mut Command) {
    let _lock = with_quick_builds(command);
    run(command);
}

fn cmake(source: &Path, folder: &Path, definitions: &[(&str, &Path)]) {
    let mut configure = Command::new("cmake");
    configure.args(["-Wdev", "-Werror=dev", "-S"]).arg(source).arg("-B").arg(folder);
    let target = target_folder();
    for (name, value) in [("RANKDROP_CARGO_TARGET_DIR", &*target)].iter().chain(definitions) {
        configure.arg(format!("-D{name}={}", value.display()));
    }
    run(&mut configure);
    build(Command::new("cmake").arg("--build").arg(folder));
}

/// A user's project in `folder`, with the first examples of the docs.
fn user_project(folder: &Path) -> PathBuf {
    let project = folder.join("project");
    fs::create_dir_all(&project).unwrap();
    fs::copy(source("tests/hosts/consumer/CMakeLists.txt"), project.join("CMakeLists.txt")).unwrap();
    for language in ["c", "cpp"] {
        Example::of(language, language).write(project.join(format!("example.{language}")));
    }
    project
}

#[track_caller]
fn assert_runs_as_documented(program: &Path, language: &str) {
    let printed = run_quietly(Command::new(program).env_remove("LD_LIBRARY_PATH"));
    assert_eq!(printed, Example::of(language, language).output);
}

fn check_with_cmake(definition: (&str, &Path)) {
    let folder = tempfile::tempdir().unwrap();
    let built = folder.path().join("build");
    cmake(&user_project(folder.path()), &built, &[definition]);
    for (program, language) in [("c", "c"), ("cpp", "cpp"), ("c_static", "c")] {
        assert_runs_as_documented(&built.join(program), language);
    }
}

fn check_with_pkg_config(prefix: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let (project, program) = (user_project(folder.path()), folder.path().join("main"));
    let query = |arguments: &[&str]| -> Vec<String> {
        let mut command = Command::new("pkg-config");
        command.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")).args(arguments).arg("rankdrop");
        run(&mut command).split_whitespace().map(String::from).collect()
    };
    assert_eq!(query(&["--modversion"]), [env!("CARGO_PKG_VERSION")]);
    let libdir = query(&["--variable=libdir"]).remove(0);
    for language in ["c", "cpp"] {
        let mut command = compiler(&project.join(format!("example.{language}")));
        run(command
            .args(query(&["--cflags", "--libs"]))
            .arg(format!("-Wl,-rpath,{libdir}"))
            .arg("-o")
            .arg(&program));
        assert_runs_as_documented(&program, language);
    }
    let archive = |flag: String| if flag == "-lrankdrop" { format!("{libdir}/librankdrop.a") } else { flag };
    let flags = query(&["--static", "--cflags", "--libs"]).into_iter().map(archive);
    run(compiler(&project.join("example.c")).args(flags).arg("-o").arg(&program));
    assert_runs_as_documented(&program, "c");
}

/// A repository of the checkout as it is now, committed or not.
pub fn repository(folder: &Path) -> String {
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command.current_dir(source("")).env("GIT_CONFIG_GLOBAL", "/dev/null").env_remove("GIT_INDEX_FILE");
        command.arg("--git-dir").arg(folder.join("rankdrop.git")).args([
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@localhost",
        ]);
        run(command.args(arguments));
    };
    git(&["init", "--bare", "--initial-branch=main"]);
    git(&["--work-tree=.", "add", "--all"]);
    git(&["--work-tree=.", "commit", "--message=Test"]);
    format!("file://{}/rankdrop.git", folder.display())
}

fn check_cargo_install(folder: &Path, origin: &[&str]) {
    let root = folder.join("installed");
    build(
        Command::new(env!("CARGO"))
            .current_dir(folder)
            .args(["install", "--locked", "--root"])
            .arg(&root)
            .args(origin),
    );
    let mut solve = Command::new(root.join("bin/rankdrop"));
    let printed = run(solve.args(["solve", "--json"]).arg(source("tests/hosts/problems/triple-point.txt")));
    let result: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(result["w"], serde_json::json!(["-3", "2", "1"]));
}

#[test]
#[ignore = "needs CMake, pkg-config and a C++ compiler"]
fn installed_package_works_also_after_a_move() {
    let folder = tempfile::tempdir().unwrap();
    let [built, prefix, moved] = ["build", "prefix", "moved"].map(|name| folder.path().join(name));
    cmake(&source(""), &built, &[("CMAKE_INSTALL_LIBDIR:PATH", Path::new("lib"))]);
    run(Command::new("cmake").arg("--install").arg(&built).arg("--prefix").arg(&prefix));
    fs::remove_dir_all(built).unwrap();
    check_with_pkg_config(&prefix);
    check_with_cmake(("CMAKE_PREFIX_PATH", &prefix));

    fs::rename(&prefix, &moved).unwrap();
    check_with_pkg_config(&moved);
    check_with_cmake(("CMAKE_PREFIX_PATH", &moved));
    if cfg!(target_os = "linux") {
        let link = moved.join("lib/librankdrop.so");
        assert_eq!(fs::read_link(&link).unwrap(), Path::new(&soname()));
        assert_is_a_clean_library(&link);
    }
}

#[test]
#[ignore = "needs CMake and a C++ compiler"]
fn add_subdirectory_works() {
    check_with_cmake(("SUBDIRECTORY", &source("")));
}

#[test]
#[ignore = "needs CMake, git and a C++ compiler"]
fn fetch_content_works() {
    let folder = tempfile::tempdir().unwrap();
    check_with_cmake(("REPOSITORY", Path::new(&repository(folder.path()))));
}

#[test]
#[ignore = "needs git, and builds the crate again"]
fn cargo_installs_from_a_git_url() {
    let folder = tempfile::tempdir().unwrap();
    check_cargo_install(folder.path(), &["--git", &repository(folder.path())]);
}

#[test]
#[ignore = "needs tar, and builds the crate again"]
fn cargo_installs_from_its_packages() {
    let folder = tempfile::tempdir().unwrap();
    let mut package = Command::new(env!("CARGO"));
    package.current_dir(source("")).args(["package", "--workspace", "--exclude", "rankdrop-testing"]);
    build(package.args(["--locked", "--allow-dirty", "--no-verify"]));
    let unpacked = |name: &str| {
        let name = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = target_folder().join(format!("package/{name}.crate"));
        run(Command::new("tar").arg("-xmzf").arg(archive).arg("-C").arg(folder.path()));
        name
    };

    // A registry would serve the inner crates. Here they come from their packages.
    let mut patches = String::from("[patch.crates-io]\n");
    for inner in files_in("crates").iter().filter(|inner| !inner.ends_with("testing")) {
        let name = format!("rankdrop-{}", inner.file_name().unwrap().display());
        patches += &format!("{name}.path = {:?}\n", unpacked(&name));
    }
    fs::create_dir(folder.path().join(".cargo")).unwrap();
    fs::write(folder.path().join(".cargo/config.toml"), patches).unwrap();
    let root = unpacked("rankdrop");
    run(Command::new(env!("CARGO")).current_dir(folder.path().join(&root)).args(["update", "--workspace"]));
    check_cargo_install(folder.path(), &["--path", &root]);
}

#[test]
#[cfg(target_os = "linux")]
fn shared_library_exports_the_header_and_needs_only_the_c_runtime() {
    assert_is_a_clean_library(&super::support::shared_library());
}

fn soname() -> String {
    format!("librankdrop.so.{}", header::constants()["ABI_VERSION"])
}

fn assert_is_a_clean_library(library: &Path) {
    let symbols = run(Command::new("nm").args(["-D", "--defined-only"]).arg(library));
    let exported: BTreeSet<_> =
        symbols.lines().map(|line| line.rsplit(' ').next().unwrap().to_owned()).collect();
    assert_eq!(exported, header::functions().keys().map(|name| format!("rankdrop_{name}")).collect());

    let dynamic = run(Command::new("readelf").arg("-d").arg(library));
    let entries = |tag: &'static str| {
        dynamic
            .lines()
            .filter(move |line| line.contains(tag))
            .map(|line| line.split(['[', ']']).nth(1).unwrap())
    };
    assert_eq!(entries("(SONAME)").collect::<Vec<_>>(), [soname()]);
    assert!(dynamic.contains("NODELETE"));
    let runtime = ["libc.", "libm.", "libgcc_s.", "libdl.", "libpthread.", "librt.", "ld-linux"];
    for needed in entries("(NEEDED)") {
        assert!(runtime.iter().any(|name| needed.starts_with(name)), "the library needs {needed}");
    }
}
