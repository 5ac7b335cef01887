"""Writes one simulated data set in several layouts, or compares stores with it."""
import json
import shutil
import sys
import warnings

import numcodecs
import numpy as np
import xarray
import zarr

ROWS = 70_000
random = np.random.default_rng(4)
total = random.poisson(12, (ROWS, 3))
mc = random.binomial(total, 0.6)
counts = {"num_hmc": random.binomial(total - mc, 0.1), "num_mc": mc, "num_total_c": total}
contig = np.repeat(["2", "10", "X"], [40_000, 29_000, 1000])
strand = np.tile(["+", "-"], ROWS // 2)
position = np.concatenate([np.arange(rows) // 2 * 9 + np.arange(rows) % 2 for rows in (40_000, 29_000, 1000)])


def write(name, version, dtype, text=None, **encoding):
    arrays = {key: (("pos", "sample_id"), values.astype(dtype)) for key, values in counts.items()}
    labels = {"contig": ("pos", contig.astype(text or str)), "strand": ("pos", strand.astype(text or str))}
    labels.update(ref_position=("pos", position), sample_id=["a", "b", "c"], age=("sample_id", [30, 41, 52]))
    folder = name.removesuffix("z")
    with warnings.catch_warnings(action="ignore"):
        dataset = xarray.Dataset(arrays, labels, {"context": "CG"})
        dataset.to_zarr(folder, zarr_format=version, encoding={key: encoding for key in counts})
    if folder != name:
        shutil.move(shutil.make_archive(name, "zip", folder), name)
    print(name)


def write_all():
    write("v2.zarrz", 2, "u2", chunks=(50_001, 3), compressors=numcodecs.Blosc("lz4", 5, 1))
    write("wide.zarr", 2, "i8", "S", chunks=(33_333, 2), compressors=numcodecs.Blosc("lz4hc", 9, 1))
    with zarr.config.set({"array.order": "F"}):
        write("fortran.zarr", 2, "i4", object, chunks=(9999, 2), compressors=numcodecs.GZip())
    assert zarr.open_array("fortran.zarr/num_mc").metadata.order == "F"
    write("v3.zarr", 3, "u2", chunks=(9999, 3))
    write("sharded.zarr", 3, "u1", object, chunks=(1001, 1), shards=(30_030, 2), compressors=zarr.codecs.BloscCodec(cname="lz4"))
    shutil.move(shutil.make_archive("sharded", "zip", "sharded.zarr"), "sharded.zarrz")
    with open("expected.bed", "w") as out:
        print("##rows=sites\n##context=CG\n#chrom\tstart\tend\tname\tsites\tstrand", end="", file=out)
        print(*(f"\t{sample}:mod\t{sample}:valid" for sample in "abc"), sep="", file=out)
        for row in range(ROWS):
            for code in "hm":
                mods = counts["num_mc" if code == "m" else "num_hmc"][row]
                pairs = (count for pair in zip(mods, total[row]) for count in pair)
                print(contig[row], position[row], position[row] + 1, code, 1, strand[row], *pairs, sep="\t", file=out)


def compare(name):
    dataset = xarray.open_zarr(zarr.storage.ZipStore(name) if name.endswith("z") else name, consolidated=name != "joined3.zarr", chunks=None)
    copies = dataset.sizes["sample_id"] // 3
    wanted = {key: np.tile(values, copies) for key, values in counts.items()}
    wanted.update(contig=contig, strand=strand, ref_position=position)
    return {
        "samples": dataset["sample_id"].values.tolist(),
        "ages": dataset["age"].values.tolist() if "age" in dataset else None,
        "dimensions": dataset["num_mc"].dims,
        "isEqual": all(dataset[key].values.tolist() == values.tolist() for key, values in wanted.items())
        and dataset["num_mc"].dtype.kind == "u"
        and "contig" in dataset.coords,
    }


if sys.argv[1] == "write":
    write_all()
else:
    print(json.dumps([compare(name) for name in sys.argv[2:]]))
