# Both check the whole project at every commit: a change to the catalog, to a header, or the removal
# of a file can make a finding in a file that was not touched.

- id: diagcheck
  name: diagcheck
  description: Check that every message the sources can emit is documented
  entry: diagcheck check
  language: rust
  pass_filenames: false
  always_run: true

- id: diagcheck-pod
  name: diagcheck pod
  description: Check the syntax and the links of all POD
  entry: diagcheck pod check
  language: rust
  pass_filenames: false
  always_run: true
