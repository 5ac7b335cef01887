"""The benchmark's stores, and the same sums as `zarr-slice | bed-window -w 1000` with zarr-python and NumPy."""
import os
import shutil
import sys
import zipfile

import numcodecs
import numpy as np
import zarr

SAMPLES = 8
CONTIG_ROWS = 2_500_000
CHUNK_ROWS = 100_000
COUNTS = ["num_hmc", "num_mc", "num_total_c"]


def simulate(folder, contigs):
    """A 6-base store in the layout assumed for biomodal's. All contigs are links to the chunks of the first."""
    random = np.random.default_rng(1)
    total = random.poisson(15, (CONTIG_ROWS, SAMPLES))
    modified = random.binomial(total, np.repeat(random.beta(0.8, 0.4, CONTIG_ROWS // 2), 2)[:, None])
    hmc = random.binomial(modified, 0.08)
    plus = np.cumsum(2 + random.geometric(0.01, CONTIG_ROWS // 2))
    names = [f"chr{number + 1}" for number in range(contigs)]
    slices = {name: [index * CONTIG_ROWS, (index + 1) * CONTIG_ROWS] for index, name in enumerate(names)}
    root = zarr.create_group(folder, zarr_format=2, attributes={"context": "CG", "slices": slices})

    def create(name, dtype, across=()):
        return root.create_array(
            name,
            shape=(contigs * CONTIG_ROWS, *across),
            chunks=(CHUNK_ROWS, *across),
            dtype=dtype,
            fill_value=None,
            compressors=numcodecs.Blosc("lz4", 5, numcodecs.Blosc.SHUFFLE),
        )

    columns = dict(zip(COUNTS, (counts.astype("u2") for counts in (hmc, modified - hmc, total))))
    columns["ref_position"] = np.stack([plus, plus + 1], axis=1).ravel()
    columns["strand"] = np.tile(np.array(["+", "-"]), CONTIG_ROWS // 2)
    per_contig = CONTIG_ROWS // CHUNK_ROWS
    for name, values in columns.items():
        create(name, values.dtype, values.shape[1:])[:CONTIG_ROWS] = values
        suffix = ".0" * (values.ndim - 1)
        for chunk in range(per_contig, contigs * per_contig):
            os.link(f"{folder}/{name}/{chunk % per_contig}{suffix}", f"{folder}/{name}/{chunk}{suffix}")
    contig = create("contig", "<U5")
    for name, (first, end) in slices.items():
        contig[first:end] = name
    root.create_array("sample_id", data=np.array([f"s{number}" for number in range(SAMPLES)]))


def make_stores(contigs):
    simulate("large.zarr", 10 * contigs)
    simulate("run.zarr", contigs)
    with zipfile.ZipFile("run.zarrz", "w") as archive:
        for parent, _, files in os.walk("run.zarr"):
            for file in files:
                archive.write(f"{parent}/{file}", os.path.relpath(f"{parent}/{file}", "run.zarr"))
    shutil.rmtree("run.zarr")


def sum_windows():
    """Holds a contig at a time, checks nothing, and formats no table. Prints the number of rows and their sum."""
    root = zarr.open_group(zarr.storage.ZipStore("run.zarrz"), mode="r")
    rows = total = 0
    for first, end in root.attrs["slices"].values():
        window = root["ref_position"][first:end][::2] // 1000
        starts = 2 * np.flatnonzero(np.diff(window, prepend=-1))
        hmc, mc, valid = (np.add.reduceat(root[name][first:end], starts, dtype="u4") for name in COUNTS)
        rows += 2 * len(starts)
        total += int(hmc.sum() + mc.sum() + 2 * valid.sum())
    print(rows, total)


if sys.argv[1] == "simulate":
    make_stores(int(sys.argv[2]))
else:
    sum_windows()
