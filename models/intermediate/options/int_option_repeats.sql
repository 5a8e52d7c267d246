{{ config(materialized='incremental_by_month', event_time='date') }}

{% set terms = ['underlying', 'date', 'expiry', 'settlement', 'is_call', 'strike'] %}

-- The few quotes whose terms recur, settled apart so that the rest need no copy. Distinct contracts of one file
-- are numbered as listings. Of several snapshots the preferred one stands. Anything else is a duplicate, and must
-- agree.
with snapshots as (
    select * from {{ recent(ref('int_option_snapshots')) }}
),

repeated_terms as (
    select hash({{ terms | join(', ') }}) as terms_hash
    from {{ recent(ref('int_option_rows')) }}
    group by terms_hash
    having count(*) > 1
),

preferred as (
    select quotes.*
    from {{ recent(ref('int_option_rows')) }} as quotes
    left join snapshots using (underlying, date, snapshot_id)
    where
        hash({{ terms | join(', ') }}) in (select repeated_terms.terms_hash from repeated_terms)
        and snapshots.is_used is not false
    qualify rank() over (partition by {{ terms | join(', ') }} order by snapshots.preference) = 1
),

listings as (
    select
        *,
        dense_rank() over (
            partition by path, {{ terms | join(', ') }}, is_standard order by optionid, root, symbol
        )::integer as place,
        case
            when place > 1 and is_standard and is_settlement_assumed and settlement = 'AM'
                then error(format(
                    '{} has two {} contracts on the same terms on {}, and one may settle at the close. {}',
                    path, underlying, date, 'Export it with the column symbol or am_settlement.'
                ))
            else place
        end as listing
    from preferred
),

agreed as (
    {{ one_row_per('listings', terms + ['is_standard', 'listing'], ['bid', 'ask']) }}
),

described as (
    select
        {{ terms | join(', ') }},
        min(spot) as spot,
        min(forward) as forward,
        bool_or(is_index) as is_index
    from listings
    group by all
)

select
    {{ terms | join(', ') }},
    agreed.path,
    agreed.is_standard,
    agreed.bid,
    agreed.ask,
    described.spot,
    described.forward,
    described.is_index,
    row_number() over (
        partition by {{ terms | join(', ') }} order by agreed.is_standard desc, agreed.listing asc
    )::integer as listing
from agreed
inner join described using ({{ terms | join(', ') }})
