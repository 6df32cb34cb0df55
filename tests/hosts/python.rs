//! The Python package, installed as users install it. `$PYTHON` has the packages that its tests need.

use std::process::Command;

use super::packaging::{build, repository};
use super::support::{run, shared_library, source, tool};

fn python() -> Command {
    let mut command = tool("PYTHON", "python3");
    command.env("PYTHONDONTWRITEBYTECODE", "1").env_remove("RANKDROP_LIBRARY");
    command
}

fn pip(action: &str) -> Command {
    let mut command = python();
    command.args(["-m", "pip", action, "--no-index", "--no-build-isolation", "--no-cache-dir"]);
    command
}

#[test]
#[ignore = "needs Python, with SymPy and Sage"]
fn installs_from_the_checkout_and_passes_its_own_tests() {
    let (folder, package) = (tempfile::tempdir().unwrap(), source("bindings/python"));
    run(pip("install")
        .arg("--target")
        .arg(folder.path())
        .arg(&package)
        .env("RANKDROP_LIBRARY", shared_library()));
    let mut pytest = python();
    pytest.current_dir(&folder).env("PYTHONPATH", folder.path());
    assert!(
        run(pytest.args(["-m", "pytest", "-q", "-p", "no:cacheprovider"]).arg(package.join("tests")))
            .contains(" passed")
    );
}

#[test]
#[ignore = "needs Python and git, and builds the crate again"]
fn a_wheel_from_a_git_url_needs_neither_rust_nor_another_package() {
    let folder = tempfile::tempdir().unwrap();
    let (wheels, site) = (folder.path().join("wheels"), folder.path().join("site"));
    let url = format!("git+{}#subdirectory=bindings/python", repository(folder.path()));
    build(pip("wheel").arg("--wheel-dir").arg(&wheels).arg(url));
    run(pip("install").arg("--target").arg(&site).arg("--find-links").arg(&wheels).arg("rankdrop"));
    let code = "import rankdrop; print(rankdrop.__version__, rankdrop.solve('x^2 = 2').w)";
    // -S hides the installed packages.
    let printed = run(python().args(["-S", "-c", code]).env("PYTHONPATH", &site));
    assert_eq!(printed, concat!(env!("CARGO_PKG_VERSION"), " (-2, 0, 1)\n"));
}
