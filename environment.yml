name: lfn-viz
channels:
  - conda-forge
dependencies:
  - python=3.11
  - anywidget>=0.9.13
  - contourpy>=1.2
  - ipywidgets>=7.7.2
  - jupyterlab>=4
  - matplotlib>=3.8
  - numpy>=1.26
  - pillow>=10
  - scipy>=1.14
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
