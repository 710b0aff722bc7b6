- name: Guides
  expanded: true
  items:
  - name: "Installing"
    href: ../installing.md
  - name: "A first search"
    href: ../guides/first-search.md
  - name: "How CMA-ES works"
    href: ../guides/how-it-works.md
  - name: "Calibrating a simulator"
    href: ../guides/calibrating-a-simulator.md
  - name: "Tuning a model"
    href: ../guides/tuning-a-model.md
  - name: "Measuring by hand"
    href: ../guides/measuring-by-hand.md
  - name: "Trade-offs"
    href: ../guides/trade-offs.md
  - name: "A cluster"
    href: ../guides/cluster.md
  - name: "Research"
    href: ../guides/research.md
  - name: "From F#"
    href: ../guides/fsharp.md
  - name: "When a search disappoints"
    href: ../guides/when-a-search-disappoints.md
- name: Reference
  expanded: true
  items:
  - name: "Choosing"
    href: ../choosing.md
  - name: "Cma.Auto"
    href: ../auto.md
  - name: "Spaces"
    href: ../spaces.md
  - name: "Bounds and constraints"
    href: ../constraints.md
  - name: "Noise"
    href: ../noise.md
  - name: "Several objectives"
    href: ../pareto.md
  - name: "Objectives that misbehave"
    href: ../awkward-objectives.md
  - name: "Restarts"
    href: ../restarts.md
  - name: "The surrogate"
    href: ../surrogate.md
  - name: "Large scale"
    href: ../large-scale.md
  - name: "Evaluators"
    href: ../evaluators.md
  - name: "Streaming"
    href: ../streaming.md
  - name: "Outside programs"
    href: ../programs.md
  - name: "The tool"
    href: ../tool.md
  - name: "Clusters"
    href: ../clusters.md
  - name: "Replay"
    href: ../replay.md
  - name: "Watching a search"
    href: ../observing.md
  - name: "The model"
    href: ../model.md
  - name: "Extending"
    href: ../extending.md
  - name: "Laws"
    href: ../laws.md
  - name: "Experiments"
    href: ../experiments.md
  - name: "Coming from pycma or Optuna"
    href: ../from-pycma.md
  - name: "Formats"
    href: ../formats.md
  - name: "Upgrading"
    href: ../upgrading.md
  - name: "Architecture"
    href: ../architecture.md
  - name: "Kernels"
    href: ../kernels.md
- name: Measurements
  expanded: true
  items:
  - name: "Cma.Auto"
    href: ../measurements/auto.md
  - name: "Cma.Recommended"
    href: ../measurements/evaluations.md
  - name: "Strategies compared"
    href: ../measurements/choosing.md
  - name: "The surrogate"
    href: ../measurements/surrogate.md
  - name: "Constraints"
    href: ../measurements/constraints.md
  - name: "Noise"
    href: ../measurements/noise.md
  - name: "Spaces"
    href: ../measurements/spaces.md
  - name: "Fronts"
    href: ../measurements/pareto.md
  - name: "Large scale"
    href: ../measurements/large-scale.md
  - name: "Speed"
    href: ../performance.md
  - name: "Kernels"
    href: ../measurements/kernels.md
  - name: "Streaming"
    href: ../measurements/streaming.md
  - name: "Clusters"
    href: ../measurements/clusters.md
  - name: "Storage"
    href: ../measurements/storage.md
  - name: "Design choices"
    href: ../measurements/design-choices.md
