"""The README's chart of sizes and speeds by kind of data."""

from pathlib import Path

COLOURS = {"huffzip -3": "#d1410c", "huffzip -9": "#f0a884", "xz -9": "#8c959f"}
TITLES = "size (shorter is better)", "encoding speed", "decoding speed"


def draw_chart(kinds: dict[str, dict[str, list[float]]], path: Path) -> None:
    """Each coder has a figure for each title, as a multiple of that of zstd -3."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = figure.subplots(1, len(TITLES), sharey=True)
    for number, (panel, title) in enumerate(zip(panels, TITLES, strict=True)):
        panel.axvline(1, color="#24292f", linewidth=1, linestyle=":", label="zstd -3")
        for place, (coder, colour) in enumerate(COLOURS.items()):
            heights = [row + 0.28 * (place - 1) for row in range(len(kinds))]
            widths = [coders[coder][number] for coders in kinds.values()]
            bars = panel.barh(heights, widths, 0.26, color=colour, label=coder)
            panel.bar_label(bars, fmt="%.2f", fontsize=7, padding=2)
        panel.set_title(title, fontsize=10)
        panel.margins(x=0.14)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_yticks(range(len(kinds)), kinds)
    panels[0].invert_yaxis()
    handles, _ = panels[0].get_legend_handles_labels()
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "huffzip"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
