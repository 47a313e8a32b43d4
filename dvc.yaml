# Minga keeps the stages that run `minga stage` up to date. Stages that you add are left alone.
stages:
  prepare:
    desc: Snapshot the tables, the settings, the baseline and the code's fingerprints
    cmd: env PATH="$PATH:.venv/bin" minga stage prepare
    deps:
    - data/raw
    - params.yaml
    - minga
    - tasks
    - requirements.txt
    outs:
    - data/stages/prepare:
        persist: true
  ingest:
    desc: Read and check the tables
    cmd: env PATH="$PATH:.venv/bin" minga stage ingest
    deps:
    - data/stages/prepare/raw
    - data/stages/prepare/code/ingest.json
    params:
    - data/stages/prepare/params.yaml:
      - year
      - date_order
      - week
      - aliases
      - tables
      - quotas.min_boxes
    outs:
    - data/stages/ingest
  score:
    desc: Count each specialty's boxes
    cmd: env PATH="$PATH:.venv/bin" minga stage score
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/prepare/code/score.json
    params:
    - data/stages/prepare/params.yaml:
      - quotas
    outs:
    - data/stages/score
  corridors:
    desc: Give each box an owner
    cmd: env PATH="$PATH:.venv/bin" minga stage corridors
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/score/counts.json
    - data/stages/prepare/baseline.json
    - data/stages/prepare/code/corridors.json
    params:
    - data/stages/prepare/params.yaml:
      - rules
      - values
      - corridors
      - agenda.partial
      - moves
      - solver
    outs:
    - data/stages/corridors
  agenda:
    desc: Seat each doctor
    cmd: env PATH="$PATH:.venv/bin" minga stage agenda
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/score/counts.json
    - data/stages/corridors/layouts.json
    - data/stages/prepare/baseline.json
    - data/stages/prepare/code/agenda.json
    params:
    - data/stages/prepare/params.yaml:
      - rules
      - values
      - agenda
      - moves
      - solver
    outs:
    - data/stages/agenda
  verify:
    desc: Check the plan's files against every rule
    cmd: env PATH="$PATH:.venv/bin" minga stage verify
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/agenda/plan
    - data/stages/prepare/code/verify.json
    params:
    - data/stages/prepare/params.yaml:
      - rules
      - values
      - agenda.partial
    outs:
    - data/stages/verify
  bound:
    desc: Bound the value of the best plan
    cmd: env PATH="$PATH:.venv/bin" minga stage bound
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/agenda/draft.json
    - data/stages/verify/verdict.json
    - data/stages/prepare/code/bound.json
    params:
    - data/stages/prepare/params.yaml:
      - rules
      - values
      - bounds
      - solver
    outs:
    - data/stages/bound
  report:
    desc: Put the plan and its report in place
    cmd: env PATH="$PATH:.venv/bin" minga stage report
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/ingest/warnings.json
    - data/stages/score/quotas.json
    - data/stages/agenda/draft.json
    - data/stages/diary/plan
    - data/stages/diary/verdict.json
    - data/stages/diary/diary.json
    - data/stages/bound/bounds.json
    - data/stages/prepare/previous.json
    - data/stages/prepare/baseline.json
    - data/stages/prepare/code/report.json
    params:
    - data/stages/prepare/params.yaml:
      - year
      - timezone
      - language
      - csv_separator
      - date_order
      - holidays
      - week
      - aliases
      - tables
      - rules
      - values
      - quotas
      - corridors
      - agenda
      - moves
      - bounds
      - solver
    outs:
    - data/plan:
        persist: true
    - data/report:
        persist: true
    metrics:
    - metrics/plan.json:
        cache: false
        persist: true
    plots:
    - metrics/occupancy.csv:
        cache: false
        persist: true
        title: Share of boxes in use
        template: simple
        x: time
        y: occupancy
    - metrics/match.csv:
        cache: false
        persist: true
        title: Hours a week, by match
        template: bar_horizontal
        x: hours
        y: match
  diary:
    desc: Say who is where on each date
    cmd: env PATH="$PATH:.venv/bin" minga stage diary
    deps:
    - data/stages/ingest/hospital.json
    - data/stages/ingest/interruptions.json
    - data/stages/agenda/draft.json
    - data/stages/verify/verdict.json
    - data/stages/prepare/previous.json
    - data/stages/prepare/code/diary.json
    params:
    - data/stages/prepare/params.yaml:
      - year
      - timezone
      - holidays
      - rules
      - values
      - agenda.partial
      - solver
    outs:
    - data/stages/diary
