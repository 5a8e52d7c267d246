{{ config(materialized='incremental_by_month', event_time='month') }}

with crsp_rows as (
    select
        is_daily,
        date_trunc('month', date)::date as month,
        exclusion,
        count(*) as row_count
    from {{ recent(ref('int_crsp_rows')) }}
    group by all
),

overlaps_by_month as (
    select * from {{ recent(ref('int_crsp_overlaps'), 'month') }}
),

delistings as (
    select
        *,
        date_trunc('month', date)::date as month
    from {{ recent(ref('int_crsp_delisting_rows')) }}
),

panel_read as (
    select
        is_daily,
        month,
        count(*) as row_count
    from {{ recent(ref('stg_stocks__panel'), 'month') }}
    group by all
),

panel_kept as (
    select
        is_daily,
        date_trunc('month', date)::date as month,
        count(*) as row_count,
        count(*) filter (where spans_gap) as gap_count
    from {{ recent(ref('int_panel_rows')) }}
    group by all
),

unfinished as (
    select * from {{ recent(ref('int_unfinished_panels'), 'month') }}
),

panel_set_aside as (
    select
        true as is_daily,
        month,
        sum(row_count) as row_count
    from {{ recent(ref('int_panel_holiday_rows'), 'month') }}
    group by month
    union all
    select
        false as is_daily,
        month,
        sum(row_count) as row_count
    from unfinished
    where not is_crsp
    group by month
),

-- Each entry is a rule, its effect and a count of rows.
entries as (
    select
        is_daily,
        month,
        [('read', 'read', row_count), (exclusion, 'removed', row_count)] as counts
    from crsp_rows
    union all
    select
        is_daily,
        month,
        [
            ('read', 'read', repeated_count + superseded_count),
            ('repeated', 'removed', repeated_count),
            ('superseded_by_ciz', 'removed', superseded_count)
        ] as counts
    from overlaps_by_month
    union all
    select
        is_daily,
        month,
        [
            ('delisting_row', 'removed', greatest(replaced_count - 1, 0)),
            ('delisting', if(replaced_count = 0, 'added', 'changed'), 1),
            ('delisting_return_imputed', 'changed', is_imputed::integer)
        ] as counts
    from delistings
    union all
    select
        is_daily,
        month,
        [
            ('read', 'read', panel_read.row_count),
            (
                'repeated', 'removed',
                panel_read.row_count - coalesce(panel_kept.row_count, 0) - coalesce(panel_set_aside.row_count, 0)
            ),
            (if(is_daily, 'market_closed', 'unfinished_month'), 'removed', panel_set_aside.row_count),
            ('return_across_a_gap', 'changed', panel_kept.gap_count)
        ] as counts
    from panel_read
    left join panel_kept using (is_daily, month)
    left join panel_set_aside using (is_daily, month)
    union all
    select
        false as is_daily,
        month,
        [('read', 'read', row_count), ('unfinished_month', 'removed', row_count)] as counts
    from unfinished
    where is_crsp
),

listed as (
    select
        is_daily,
        month,
        unnest(counts) as entry
    from entries
)

select
    if(is_daily, 'daily', 'monthly') as frequency,
    month,
    entry[1] as rule,
    entry[2] as effect,
    sum(entry[3])::bigint as row_count
from listed
where entry[1] is not null and entry[3] > 0
group by all
order by all
