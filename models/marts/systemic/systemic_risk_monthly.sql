select * from {{ ref('int_systemic_risk_monthly') }}
