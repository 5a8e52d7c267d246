-- Whether any file behind the credit measures is simulated. Stops if the files hold quotes but none reaches the pool.
with files as (
    select min(path) as first_path from {{ ref('int_cds_spread_units') }}
),

quotes as (
    select
        count(*) as curve_count,
        list_sort(list(distinct concat_ws(' in ', tier, currency)))[:6] as kinds
    from {{ ref('int_cds_quotes') }}
),

curves as (
    select
        count(*) as curve_count,
        min(entity_id) as first_name,
        bool_or(is_in_pool) as has_pool,
        bool_or(is_simulated) as is_simulated
    from {{ ref('int_cds_curves_daily') }}
),

members as (
    select
        min(path) as first_path,
        arg_min(member, (path, member)) as first_name,
        bool_or({{ is_simulated('path') }}) as is_simulated
    from {{ ref('stg_cds__members') }}
),

rates as (
    select bool_or({{ is_simulated('path') }}) as is_simulated from {{ ref('int_cds_rate_quotes') }}
)

select
    case
        when files.first_path is not null and quotes.curve_count = 0
            then error(format(
                'Neither {} nor any other file has a spread at 3, 5, 7 or 10 years. Write tenors as 5Y or 60M.',
                files.first_path
            ))
        when quotes.curve_count > 0 and curves.curve_count = 0
            then error(format(
                'No curve in cds/ is {} in {}: the files hold {}. Set cds_tier and cds_currency to one of those.',
                {{ setting('cds_tier') }}, {{ setting('cds_currency') }}, array_to_string(quotes.kinds, ', ')
            ))
        when not curves.has_pool
            then error(format(
                '{}: no member, such as {}, is quoted while in the pool. Use the dates and names of the quotes: {}.',
                members.first_path, members.first_name, curves.first_name
            ))
        else coalesce(curves.is_simulated or members.is_simulated or rates.is_simulated, false)
    end as is_simulated
from files
cross join quotes
cross join curves
cross join members
cross join rates
