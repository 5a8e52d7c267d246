-- Of the stocks listed five years before the panel ends, how many are still there at its end. And how many
-- stocks have codes that disagree on whether they are financial.
with ends as (
    select
        max(month) as last_month,
        unnest([max(month), (max(month) - interval 5 year)::date]) as month
    from {{ ref('int_stock_months') }}
),

cohort as (
    select
        returns.stock_id,
        ends.last_month,
        bool_or(returns.is_simulated) as is_simulated,
        count(*) = 2 as has_survived
    from {{ ref('int_stock_returns_monthly') }} as returns
    inner join ends on returns.month = ends.month
    group by returns.stock_id, ends.last_month
    having min(returns.month) < ends.last_month
)

select
    'stocks' as suite,
    'all panels' as subject,
    last_month as month,
    (
        select {{ first_of_many('months.path') }} from {{ ref('int_quality_stocks') }} as months
        where months.month = cohort.last_month
    ) as path,
    bool_or(is_simulated) as is_simulated,
    {{ share_of('has_survived') }} as survivor_share
from cohort
group by last_month

union all by name

select
    'stocks' as suite,
    'industries' as subject,
    {{ first_of_many('if(is_financial is null, path, null)') }} as path,
    bool_or(is_simulated) as is_simulated,
    count(distinct stock_id) filter (is_financial is null) as unclassified_stocks
from {{ ref('int_stock_industries') }}
having count(*) > 0
