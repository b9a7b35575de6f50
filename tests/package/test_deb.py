"""The Debian package, unpacked into a temporary folder, and `cmake --install`."""
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from support import (BUILD, CHECKOUT, EXAMPLE, ROWS, compile_and_run, files_in, referring_to, run)


class PackageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.folder / "cpack")
        [cls.package] = (cls.folder / "cpack").glob("lolac_*.deb")
        cls.root = cls.folder / "un packed"
        cls.prefix = cls.root / "usr"
        run("dpkg-deb", "-x", cls.package, cls.root)

    def field(self, name):
        return run("dpkg-deb", "--field", self.package, name).strip()

    def test_nothing_refers_to_the_checkout(self):
        self.assertEqual(referring_to([CHECKOUT, BUILD], self.root), [])

    def test_it_is_small(self):
        self.assertLess(int(self.field("Installed-Size")), 40 * 1024)

    def test_it_compiles_and_depends_on_what_that_takes(self):
        rows, log = compile_and_run(self.prefix / "bin/lolac", self.folder / "plain")
        self.assertEqual(rows, ROWS)
        self.assertIn(f"{self.prefix}/include/lola/monitor.h", log)
        self.assertNotIn(f"{CHECKOUT}/", log)

        # The C and C++ libraries come with g++.
        needed = [run("c++", f"-print-file-name=lib{name}.so").strip()
                  for name in re.findall(r" -l(\w+)", log) if name != "pthread"]
        needed += [re.search(r"/usr/include/boost/\S+", log)[0]]
        owners = {run("dpkg-query", "--search", Path(file).parent.resolve() / Path(file).name)
                  .split(":")[0] for file in needed}
        self.assertIn("libsimdjson-dev", owners)
        depends = {entry.split()[0] for entry in self.field("Depends").split(",")}
        self.assertEqual((owners | {"g++", "libc6", "libpq5"}) - depends, set())

    def test_its_scripts_make_and_remove_the_precompiled_header(self):
        scripts = self.folder / "control"
        run("dpkg-deb", "--control", self.package, scripts)
        before = set(self.root.rglob("*"))
        run(scripts / "postinst", "configure", DPKG_ROOT=str(self.root))
        rows, log = compile_and_run(self.prefix / "bin/lolac", self.folder / "precompiled")
        run(scripts / "prerm", "remove", DPKG_ROOT=str(self.root))
        self.assertEqual(rows, ROWS)
        self.assertRegex(log, r"(?m)^! .*/monitor\.h\.gch$")
        self.assertEqual(set(self.root.rglob("*")), before)

    def test_the_tools_run(self):
        report = run("sh", "-c", '"$0" "$1"; test $? = 1', self.prefix / "bin/lola-ddos",
                     self.prefix / "share/lola/ddos/example.nfcapd")
        self.assertIn("malformed_udp", report)
        self.assertIn("lola-sql", run(self.prefix / "bin/lola-sql", "--help"))

    def test_cmake_installs_the_same_files_and_drops_an_old_precompiled_header(self):
        prefix = self.folder / "installed"
        stale = prefix / "lib/lola/precompiled/lola/monitor.h.gch"
        stale.parent.mkdir(parents=True)
        stale.touch()
        run("cmake", "--install", BUILD, "--prefix", prefix)
        self.assertEqual({path.relative_to(prefix) for path in files_in(prefix)},
                         {path.relative_to(self.prefix) for path in files_in(self.prefix)})

    def test_the_example_builds_and_follows_its_sources(self):
        source, build = self.folder / "my patrol", self.folder / "my build"
        shutil.copytree(self.prefix / "share/doc/lolac/docs/embedding", source)
        run("cmake", "-G", "Ninja", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", build)
        self.assertEqual(run(build / "patrol"), (EXAMPLE / "expected.txt").read_text())
        self.assertEqual(referring_to([CHECKOUT, BUILD], build), [])
        self.assertIn("no work to do", run("cmake", "--build", build))

        cells = source / "rules/Cells.lola"
        cells.write_text(cells.read_text().replace("3.5", "4.0"))
        steps = run("cmake", "--build", build)
        self.assertEqual(re.findall(r"Generating the monitor (\w+)", steps), ["battery"])
        self.assertIn("alert at 3: the battery is flat", run(build / "patrol"))


if __name__ == "__main__":
    unittest.main()
