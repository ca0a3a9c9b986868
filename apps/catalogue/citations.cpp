#include "catalogue/citations.hpp"

namespace catalogue {

std::vector<Citation> model_citations() {
  return {
      {"wc2d, lhe2d, wc3d, lhe3d",
       "Bertalmío, Calatroni, Franceschi, Franceschiello, Gomez-Villa & Prandi (2020). Visual "
       "illusions via neural dynamics: Wilson-Cowan-type models and the efficient representation "
       "principle."},
      {"compressive",
       "Barranca & Zhu (2018). A computational study of the role of spatial receptive field "
       "structure in processing natural and non-natural scenes. Journal of Theoretical Biology. "
       "doi:10.1016/j.jtbi.2018.06.011"},
      {"predictive",
       "Raman (2017). Computational mechanism of filling-in in the visual system. PhD thesis, Homi "
       "Bhabha National Institute."},
      {"scale-space",
       "Zucker & Hummel (our copy is undated). Receptive fields and the reconstruction of visual "
       "information."},
      {"size, orientation",
       "Franceschiello, Sarti & Citti (2019). A neuro-mathematical model for size and context "
       "related illusions. HAL, hal-03092136."},
      {"odog", "Blakeslee & McCourt (1999). Vision Research 39, 4361-4377."},
      {"lodog, flodog",
       "Robinson, Hammon & de Sa (2007). Vision Research 47, 1631-1644. "
       "doi:10.1016/j.visres.2007.02.017"},
      {"edges, appearance, geometry",
       "These are our own: cite percept, with its version and commit, and the data that they were "
       "fitted to."},
  };
}

std::vector<Citation> data_citations() {
  return {
      {"judgements on the figures rhs-* and domijan-*",
       "Allaham (2022). Investigating inter-individual differences in human brightness perception. "
       "Bachelor's thesis, TU Berlin."},
      {"judgements on the figures murray-*", "Murray (2020). Journal of Vision 20(7):28."},
      {"White's illusion in noise",
       "Betz, Shapley, Wichmann & Maertens (2015). Journal of Vision 15(14):1."},
      {"the Illusion Game: geometric illusions, and matches of contrast",
       "Makowski, Te, Kirk, Ngoi & Chen. A novel visual illusion paradigm provides evidence for a "
       "general factor of illusion sensitivity and personality correlates."},
      {"equal steps of brightness",
       "Bertalmío, Gomez-Villa, Martin, Vazquez-Corral, Kane & Malo (2020). Scientific Reports "
       "10:16277. doi:10.1038/s41598-020-73113-0"},
      {"hue shifts", "Klauke & Wachtler (2015). Journal of Vision 15(13):17. doi:10.1167/15.13.17"},
      {"coloured rings",
       "Canham, Vazquez-Corral, Mathieu & Bertalmío (2021). Journal of Vision 21(6):10. "
       "doi:10.1167/jov.21.6.10"},
  };
}

}  // namespace catalogue
