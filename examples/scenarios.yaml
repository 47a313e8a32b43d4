# Variants of the synthetic sample hospital: minga scenarios examples/scenarios.yaml
scenarios:
  As it is:               # the others are compared with the first

  No setup time:
    params:
      rules: {setup_blocks: 0}

  Two boxes closed:
    close_boxes: [2A-13, 2A-14]

  A cardiologist hired:
    hire:
      - doctor: D131
        specialty: Cardiología
        contract_hours: 11
        procedure_blocks: 2
        shifts:
          - {day: Mon, start: "08:00", end: "13:00"}
          - {day: Thu, start: "12:00", end: "18:00"}
