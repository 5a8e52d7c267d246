-- The United States factors. Where two files hold one (SMB differs), the three-factor file's stands.
with returns as (
    select * from {{ ref('stg_french__returns') }}
)

select
    frequency::varchar as frequency,
    if(frequency = 'daily', date, date_trunc('month', date)::date) as date,
    if(series = 'mkt-rf', 'market', if(series = 'rf', 'risk_free', if(series = 'mom', 'momentum', series))) as factor,
    total_return as factor_return,
    is_simulated
from returns
where {{ is_us_factor() }}
qualify row_number() over (
    partition by frequency, returns.date, series
    order by dataset like '%5_factors%', dataset not like 'f-f%', dataset
) = 1
