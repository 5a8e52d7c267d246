with windows as (
    select
        measure_id,
        date,
        list_transform(components, lambda one: one['variance_share']) as variance_shares
    from {{ ref('int_hellinger_windows') }}
    where is_month_end
),

samples as (
    select * from {{ ref('int_hellinger_samples') }}
),

analyses as (
    select
        windows.measure_id,
        samples.sample,
        'mean_of_windows' as method,
        windows.variance_shares
    from windows
    inner join samples on windows.date <= samples.last_date

    union all

    select
        measure_id,
        sample,
        'whole_sample' as method,
        variance_shares
    from {{ ref('est_hellinger_whole_sample') }}
),

shares as (
    select
        * exclude (variance_shares),
        generate_subscripts(variance_shares, 1)::integer as component,
        unnest(variance_shares) as share
    from analyses
)

select
    measure_id,
    sample,
    method,
    component,
    sum(avg(share order by share)) over (
        partition by measure_id, sample, method order by component
    ) as cumulative_share
from shares
group by measure_id, sample, method, component
order by all
