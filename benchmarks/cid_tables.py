"""Our form of Tables 1 to 3 of Trombettoni and Chabert, "Constructive Interval Disjunction"."""

from __future__ import annotations

from common import folder_and_limit, geometric_mean, heading, row, timed

# The file, and the bisections of the paper's CID(4, 10%, n).
MODELS = {
    "BroydenTri": ("coprin/BroydenTri-0030", 50),
    "Tetra": ("blocks/tetra", 1320),
    "Tangent": ("blocks/tangenteq", 450),
    "I5": ("coprin/I5", 32309),
    "Transistor": ("coprin/transistor-icse", 16333),
    "Ponts": ("blocks/ponts-eq", 304),
    "Design": ("coprin/Design", 76633),
    "Hayes": ("coprin/hayes1", 58234),
    "Kin1": ("coprin/Kin1", 4100),
    "Eco9": ("coprin/Eco9", 10064),
    "Bellido": ("coprin/Bellido", 45377),
    "Caprasse": ("coprin/Caprasse", 5624),
}


def main() -> None:
    folder, limit = folder_and_limit(__doc__, 30)
    files = {name: folder / f"{file}.bch" for name, (file, _) in MODELS.items()}
    cid = {}
    heading(
        "Table 1: seconds (bisections), round-robin",
        "model",
        "HC4",
        "CID(4, 10%, n)",
        "paper",
        "ours / paper",
    )
    for name, file in files.items():
        cid[name] = timed(file, 4 * limit, strategy="cid")
        ratio = cid[name].result.statistics.choices / MODELS[name][1]
        row(name, timed(file, limit, strategy="hc4"), cid[name], MODELS[name][1], f"{ratio:.2f}")
    ratios = [run.result.statistics.choices / MODELS[name][1] for name, run in cid.items()]
    row("geometric mean", "", "", "", f"{geometric_mean(ratios):.2f}")

    heading(
        "Table 2: operators", "model", "CID", "3B", "3BCID(10, 1)", "3BCID(10, 2)", "ACID, smear"
    )
    for name, file in files.items():
        hybrids = [timed(file, limit, strategy="3bcid", middle_slices=count) for count in (1, 2)]
        row(
            name,
            cid[name],
            timed(file, limit, strategy="3b"),
            *hybrids,
            timed(file, limit, strategy="acid"),
        )

    heading("Table 3: splits for CID", "model", "round-robin", "largest", "CID-based")
    for name, file in files.items():
        row(
            name,
            cid[name],
            *[timed(file, limit, strategy="cid", split=split) for split in ("largest", "cid")],
        )


if __name__ == "__main__":
    main()
