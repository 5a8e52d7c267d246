-- Each stock's descriptions as spells that do not overlap. Where both formats describe a day, CIZ stands.
with records as (
    select * from {{ ref('stg_crsp__names') }}
),

boundaries as (
    select distinct
        permno,
        unnest([first_date, last_date + 1]) as first_date
    from records
),

spells as (
    select
        permno,
        first_date,
        lead(first_date) over (partition by permno order by first_date) - 1 as last_date
    from boundaries
),

described as (
    select
        records.path,
        records.is_ciz,
        records.permno,
        records.sic,
        {{ reconciled_flags('records', 'same_spell') }},
        bool_or(records.is_delisted) over same_spell as is_delisted,
        spells.first_date,
        spells.last_date
    from spells
    inner join records
        on spells.permno = records.permno and spells.first_date between records.first_date and records.last_date
    window same_spell as (partition by records.is_ciz, records.permno, spells.first_date)
),

agreed as (
    {{ one_row_per(
        'described',
        ['permno', 'first_date', 'last_date', 'is_ciz'],
        ['is_common', 'is_trading', 'is_delisted', 'exchange_code', 'sic']
    ) }}
)

select * exclude (path, is_ciz) from agreed
qualify is_ciz = max(is_ciz) over (partition by permno, first_date)
