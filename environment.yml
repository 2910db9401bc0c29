name: lfn-viz
channels:
  - conda-forge
dependencies:
  - python=3.11
  - anywidget>=0.9.13
  - contourpy>=1.2
  - imageio-ffmpeg>=0.5.1
  - ipywidgets>=7.7.2
  - jupyterlab>=4
  - matplotlib-base>=3.9 # `matplotlib` would add Qt, which nothing here uses
  - numpy>=1.26
  - pillow>=10
  - scipy>=1.14
  - tqdm>=4.66
  - nbval # to test the lessons
  - pytest
  - pip
  - pip:
      - -e .
