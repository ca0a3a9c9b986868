"""White's illusion as three models see it: white.py [FIGURE.png]"""
import sys

import matplotlib.pyplot as plt
import numpy as np
import percept

white = percept.stimulus("white-thick", ppd=16)
models = {"edges": percept.Model("edges"), "FLODOG": percept.Model("flodog"),
          "LHE-3D": percept.Model("lhe3d", preset="general")}
row = int(np.nonzero(white["target_mask"] == 1)[0].mean())
degrees = np.arange(white["shape"][1]) / white["ppd"]

figure, axes = plt.subplots(2, 1 + len(models), figsize=(13, 5), layout="constrained")
panels = {"Two equal greys": white["img"]}
for name, model in models.items():
    seen = model(white, mask=white)
    lighter = "lighter" if seen.results["effect"] > 0 else "darker"
    panels[f"{name}: target 1 is {lighter}"] = seen.percept
for (picture, profile), (title, image) in zip(axes.T, panels.items()):
    picture.imshow(image, cmap="gray")
    picture.set(title=title, xticks=[], yticks=[])
    profile.plot(degrees, image[row], color="black", linewidth=1)
    for label in (1, 2):
        inside = white["target_mask"][row] == label
        profile.plot(degrees[inside], image[row, inside], linewidth=3, label=f"target {label}")
    profile.set_xlabel("degrees")
axes[1, 0].legend()

if len(sys.argv) > 1:
    figure.savefig(sys.argv[1])
else:
    plt.show()
