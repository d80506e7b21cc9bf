import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.processes import Installation


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    checkout, environment = Path(__file__).parents[2], tmp_path / "environment"
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, checkout], check=True)
    venv.create(environment, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin/python"]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl")], check=True)
    # Lends our dependencies. A folder named in a .pth file has its own ignored, so the checkout stays out of reach.
    (next(environment.glob("lib/*/site-packages")) / "lent.pth").write_text(sysconfig.get_path("purelib"))

    site = Installation(tmp_path / "elsewhere", command=environment / "bin/provenance-curator")
    try:
        site.serve("--demo")
        status, page = site.request("/")
        assert status == 200 and 'type="password"' in page
        assets = re.findall(r'"(/static/[^"]+)"', page)
        assert "/static/style.css" in assets
        assert [site.request(asset)[0] for asset in assets] == [200] * len(assets)
        code = "import provenance_app; print(provenance_app.__file__, Activity.objects.count() > 0)"
        assert re.search(rf"{re.escape(str(environment))}/\S+ True", site.run("shell", "-c", code).stdout)
    finally:
        site.stop()
