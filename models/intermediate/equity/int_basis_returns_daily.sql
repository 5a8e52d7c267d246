-- The value-weighted portfolios that some Hellinger spec asks for, with the day's risk-free return.
with returns as (
    select * from {{ ref('stg_french__returns') }}
    where frequency = 'daily' and weighting = 'value'
),

risk_free as (
    select * from {{ ref('stg_french__factors') }}
    where frequency = 'daily' and factor = 'risk_free'
),

specs as (
    select * from {{ ref('hellinger_specs') }}
)

select
    returns.dataset as basis,
    returns.date,
    returns.series as asset,
    returns.total_return,
    risk_free.factor_return as risk_free,
    returns.is_simulated or coalesce(risk_free.is_simulated, false) as is_simulated
from returns
semi join specs on returns.dataset = specs.basis
left join risk_free on returns.date = risk_free.date
