name: diagcheck
description: Check that every message a C code base can emit is documented in its POD catalog
branding:
  icon: book-open
  color: blue

inputs:
  command:
    description: '"check" or "pod check"'
    default: check
  args:
    description: More arguments, separated by white space
    default: ''
  working-directory:
    description: The folder to check
    default: .

runs:
  using: composite
  steps:
    # A tag or a branch may move, so the cache goes by the content.
    - name: Identify the sources of diagcheck
      id: sources
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock docs/rules.md queries src -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
        echo "hash=$hash" >> "$GITHUB_OUTPUT"

    - name: Restore diagcheck
      id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/diagcheck
        key: diagcheck-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.hash }}

    - name: Build diagcheck
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        cargo install --locked --path . --root "$RUNNER_TEMP/diagcheck"

    # Saved now, since a job that fails saves nothing at its end.
    - name: Save diagcheck
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/diagcheck
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - name: Run diagcheck
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_ARGS: ${{ inputs.args }}
      run: |
        # The inputs are split into words, and nothing else is done to them.
        set -o noglob
        "$RUNNER_TEMP/diagcheck/bin/diagcheck" $INPUT_COMMAND --format github $INPUT_ARGS
