models:
  - name: systemic_risk_monthly
    description: >
      What an asset is expected to lose when the market falls, and the capital that a firm would then lack, by Brownlees
      and Engle's method. One row for each asset and finished month.
    config:
      materialized: cached_view
      meta: {needs: daily prices in prices/}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, month]}}
      - holds:
          name: srisk_is_at_most_the_capital_required
          arguments: {condition: "lrmes <= 1 and srisk <= liabilities and (srisk is null) = (srisk_status <> 'ok')"}
    columns:
      - {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - {name: mes, data_type: double, description: "Marginal expected shortfall: the share of value expected to be lost on the next day, if that is among the market's worst 5%."}
      - {name: lrmes, data_type: double, description: "Long-run MES: the share of value expected to be lost in the systemic event, by default a market fall of over 10% in 22 sessions."}
      - {name: srisk, data_type: double, description: "The capital that the firm is expected to lack in that event, in dollars. A negative value is a surplus."}
      - {name: status, data_type: varchar, description: "`ok`, or what stands in the way of mes and lrmes."}
      - {name: srisk_status, data_type: varchar, description: "`ok`, or what stands in the way of srisk."}
      - {name: srisk_share, data_type: double, description: The firm's share of the month's total SRISK. It is zero for a firm with a surplus.}
      - {name: lrmes_standard_error, data_type: double, description: The simulation's error in lrmes. It leaves out the error in the parameters.}
      - {name: volatility, data_type: double, description: "The asset's volatility for the next day, at an annual rate."}
      - {name: correlation, data_type: double, description: Its correlation with the market for the next day.}
      - {name: beta, data_type: double, description: Its beta to the market for the next day.}
      - {name: market_cap, data_type: double, description: "The firm's last market value in the month, in dollars."}
      - {name: liabilities, data_type: double, description: "Its book liabilities in the latest balance sheet known by then, in dollars."}
      - {name: balance_sheet_date, data_type: date, description: The end of that balance sheet's period.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
