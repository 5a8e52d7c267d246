-- One firm's surplus is not there to rescue another, so only shortfalls are added up.
select
    month,
    sum(greatest(srisk, 0) order by asset_id) filter (srisk is not null) / 1e9 as total_srisk,
    if(count(srisk) > 0, 'ok', min(srisk_status)) as status,
    bool_or(is_simulated) as is_simulated
from {{ ref('int_systemic_risk_monthly') }}
where market_cap is not null and {{ is_not_a_users("'srisk'") }}
group by month
