//! Paths, compilers and child processes.

use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

pub const WARNINGS: [&str; 6] = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"];

/// A path in the checkout.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    fs::read_to_string(source(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The files of a folder in the checkout, in order.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(source(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// The shared library that Cargo built beside this test.
pub fn shared_library() -> PathBuf {
    env::current_exe().unwrap().with_file_name(format!("librankdrop{}", env::consts::DLL_SUFFIX))
}

/// The tool that an environment variable names, or else its usual name.
pub fn tool(variable: &str, usual: &str) -> Command {
    Command::new(env::var_os(variable).unwrap_or(usual.into()))
}

/// An alarm ends a child that hangs, so that its test fails instead of stalling the run.
pub fn with_deadline(command: &mut Command) -> &mut Command {
    const SECONDS: u32 = 600;
    // SAFETY: alarm may be called between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::alarm(SECONDS);
            Ok(())
        })
    }
}

/// Runs a command that must succeed, and gives its standard output and error.
#[track_caller]
pub fn run_with_errors(command: &mut Command) -> (String, String) {
    let output = match with_deadline(command).output() {
        Ok(output) => output,
        Err(error) => panic!("{command:?} did not start: {error}; scripts/test installs what is needed"),
    };
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?} ended with {}\n{out}\n{errors}", output.status);
    (out, errors)
}

#[track_caller]
pub fn run(command: &mut Command) -> String {
    run_with_errors(command).0
}

/// Like [`run`], and nothing may reach standard error.
#[track_caller]
pub fn run_quietly(command: &mut Command) -> String {
    let (out, errors) = run_with_errors(command);
    assert_eq!(errors, "", "{command:?} wrote to standard error");
    out
}

/// The compiler for a `.c` or `.cpp` file, with warnings as errors.
pub fn compiler(file: &Path) -> Command {
    let is_c = file.extension() == Some(OsStr::new("c"));
    let mut command = if is_c { tool("CC", "cc") } else { tool("CXX", "c++") };
    command.arg(if is_c { "-std=c99" } else { "-std=c++17" }).args(WARNINGS).arg("-g").arg(file);
    command
}

/// A C or C++ program that is linked to the shared library, in a folder of its own.
pub struct Executable(TempDir);

impl Executable {
    pub fn build(file: &Path) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let abi = super::header::constants()["ABI_VERSION"];
        for name in [format!("librankdrop.so.{abi}"), format!("librankdrop.{abi}.dylib")] {
            std::os::unix::fs::symlink(shared_library(), folder.path().join(name)).unwrap();
        }
        run(compiler(file)
            .args(["include", "bindings/cpp"].map(|path| format!("-I{}", source(path).display())))
            .arg(shared_library())
            .arg(format!("-Wl,-rpath,{}", folder.path().display()))
            .args(["-pthread", "-lm", "-o"])
            .arg(folder.path().join("main")));
        Self(folder)
    }

    pub fn command(&self) -> Command {
        self.in_folder(Command::new(self.0.path().join("main")))
    }

    pub fn under_valgrind(&self) -> Command {
        let mut command = Command::new("valgrind");
        command
            .args(["--quiet", "--error-exitcode=1", "--leak-check=full", "--fair-sched=yes"])
            .args(["--errors-for-leak-kinds=definite,indirect,possible", "--child-silent-after-fork=yes"])
            .arg(self.0.path().join("main"));
        self.in_folder(command)
    }

    /// Cargo's library path could lead to the library of an older build.
    fn in_folder(&self, mut command: Command) -> Command {
        command
            .current_dir(self.0.path())
            .env_remove("LD_LIBRARY_PATH")
            .env_remove("DYLD_FALLBACK_LIBRARY_PATH");
        command
    }
}

/// The first example of a page in `docs/`, and the output that the page shows for it.
pub struct Example {
    pub code: String,
    pub output: String,
}

impl Example {
    pub fn of(page: &str, language: &str) -> Self {
        let page = read(&format!("docs/{page}.md"));
        let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
        let (code, rest) = rest.split_once("```").unwrap();
        let (output, _) = rest.split_once("```text\n").unwrap().1.split_once("```").unwrap();
        Self { code: code.to_owned(), output: output.to_owned() }
    }

    pub fn write(&self, path: PathBuf) -> PathBuf {
        fs::write(&path, &self.code).unwrap();
        path
    }

    /// Compiles and runs the example of the C or C++ page.
    pub fn check_compiled(language: &str) {
        let (example, folder) = (Self::of(language, language), tempfile::tempdir().unwrap());
        let executable = Executable::build(&example.write(folder.path().join(format!("example.{language}"))));
        assert_eq!(run_quietly(&mut executable.command()), example.output);
    }
}
