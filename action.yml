name: diagcheck
description: Check that every message a code base can emit is in its manual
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
  output:
    description: A file for the report, in place of the log
    default: ''
  releases-url:
    description: A mirror of the releases, with a folder for each tag
    default: ''

runs:
  using: composite
  steps:
    - name: Fetch diagcheck
      id: release
      shell: bash
      env:
        # The runner fills in action_repository only under `env`, and not for a local action.
        RELEASES_URL: >-
          ${{ inputs.releases-url || github.action_repository &&
          format('{0}/{1}/releases/download', github.server_url, github.action_repository) }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action" fetch

    - name: Name the build
      id: build
      if: steps.release.outputs.fetched != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action" cache_key

    - name: Restore diagcheck
      id: cache
      if: steps.release.outputs.fetched != 'true'
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ runner.temp }}/diagcheck
        key: ${{ steps.build.outputs.key }}

    - name: Build diagcheck
      if: steps.release.outputs.fetched != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action" build

    # Saved now, since a job that fails saves nothing at its end.
    - name: Save diagcheck
      if: steps.release.outputs.fetched != 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ runner.temp }}/diagcheck
        key: ${{ steps.build.outputs.key }}

    - name: Run diagcheck
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_OUTPUT: ${{ inputs.output }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action" run
