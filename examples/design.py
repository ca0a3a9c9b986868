"""Figures that the models design, which no observer has judged: design.py [FIGURE.png]"""
import sys

import matplotlib.pyplot as plt
import numpy as np
import percept

rows, cols = np.mgrid[:128, :256]
discs = (np.hypot(rows - 63.5, cols % 128 - 63.5) < 14) * (1 + cols // 128)
grey = np.full(discs.shape, 0.5)
staircase = 0.25 + 0.1 * (cols // 43)

panels = {"Plain black against white": np.where(discs > 0, 0.5, cols // 128)}
for name, model in {"ODOG": "odog:ppd=8", "LHE-2D": "lhe2d"}.items():
    made = percept.design(model, grey, mask=discs, judge=[])
    panels[f"{name}'s design: {made.results['share']:.1f} times that effect"] = made.image
made = percept.design("lhe2d", grey, mask=discs, against="odog:ppd=8", smoothness=2, judge=[])
panels["The left disc: lighter to LHE-2D, darker to ODOG"] = made.image
panels["A staircase of flat steps"] = staircase
made = percept.design("lhe2d", staircase, undo=True, judge=[])
panels["What LHE-2D sees as those flat steps"] = made.image

figure, axes = plt.subplots(3, 2, figsize=(8, 6.6), dpi=90, layout="constrained")
for picture, (title, image) in zip(axes.flat, panels.items()):
    picture.imshow(image, cmap="gray", vmin=0, vmax=1)
    if "steps" in title:
        picture.plot(180 - 230 * image[64], color="white", linewidth=1)  # Its profile.
    picture.set_title(title, fontsize=10)
    picture.set(xticks=[], yticks=[])

if len(sys.argv) > 1:
    figure.savefig(sys.argv[1])
else:
    plt.show()
