rule_files: [../../../host/output/http/alerts.yml]
evaluation_interval: 15s
tests:
  - interval: 1m
    input_series:
      - {series: 'fxfix_alarm{instance="a", alarm="clock"}', values: 1x60}
      - {series: 'fxfix_next_window_start_timestamp_seconds{instance="a"}', values: 3600x60}
      - {series: 'fxfix_fixings{instance="a", status="final"}', values: 13x60}
      - {series: 'fxfix_fixings{instance="a", status="incomplete"}', values: 0x29 2x30}
    alert_rule_test:
      - {eval_time: 29m, alertname: FxfixAlarmBeforeWindow}
      - {eval_time: 29m, alertname: FxfixFixingNotFinal}
      - eval_time: 31m
        alertname: FxfixAlarmBeforeWindow
        exp_alerts:
          - exp_labels: {instance: a, alarm: clock, severity: page}
            exp_annotations: {summary: "clock  stands within half an hour of a window"}
      - eval_time: 31m
        alertname: FxfixFixingNotFinal
        exp_alerts:
          - exp_labels: {instance: a, severity: page}
            exp_annotations: {summary: "2 of the latest day's fixings are not final"}
