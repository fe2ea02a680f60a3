version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  exclusions:
    rules:
      - linters: [lll]
        path-except: ^lib/group/
  settings:
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      ignore-rules: [repid] # a key of VCF
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      exclude-functions:
        # These keep their first error for Flush and Commit to return.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - wad/
