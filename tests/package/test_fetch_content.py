"""A project builds lolac from a git URL, and uses it once that repository is gone."""
import os
import shutil
import tempfile
import unittest
from pathlib import Path

from support import BUILD, CHECKOUT, EXAMPLE, ROWS, compile_and_run, referring_to, run

PROJECT = """\
cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(Lola GIT_REPOSITORY {url} GIT_TAG main OVERRIDE_FIND_PACKAGE)
FetchContent_MakeAvailable(Lola)
add_subdirectory(patrol)
"""


def publish_work_tree(repository):
    """Commits the files as they are now, whether or not the checkout has."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard",
                 folder=CHECKOUT)
    for name in listed.split("\0"):
        if (CHECKOUT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, repository / name)
    run("git", "init", "--initial-branch", "main", folder=repository)
    run("git", "add", ".", folder=repository)
    run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--no-gpg-sign",
        "--message", "The work tree", folder=repository)


class FetchContentTest(unittest.TestCase):
    def test_lolac_and_lola_add_monitor_work(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        repository, source, build = folder / "origin", folder / "consumer", folder / "build"
        publish_work_tree(repository)
        shutil.copytree(EXAMPLE, source / "patrol")
        (source / "CMakeLists.txt").write_text(PROJECT.format(url=repository.as_uri()))

        run("cmake", "-G", "Ninja", "-S", source, "-B", build, "-DLOLA_NATS_LIBRARY=OFF")
        shutil.rmtree(repository)
        # With no build type nothing is optimised, and ccache serves the next run's folder too.
        run("cmake", "--build", build, "--target", "patrol",
            "--parallel", len(os.sched_getaffinity(0)), CCACHE_BASEDIR=str(folder))

        self.assertEqual(run(build / "patrol/patrol"), (EXAMPLE / "expected.txt").read_text())
        rows, log = compile_and_run(build / "_deps/lola-build/bin/lolac", folder / "door")
        self.assertEqual(rows, ROWS)
        self.assertIn(f"{build}/_deps/lola-build/lib/liblola.a", log)
        self.assertEqual(referring_to([CHECKOUT, BUILD], folder), [])


if __name__ == "__main__":
    unittest.main()
