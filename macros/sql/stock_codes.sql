{# A CRSP description, legacy or CIZ, as `is_common`, `is_trading`, `exchange_code` and `sic`. Null is "not stated". #}
{% macro crsp_description() -%}
    case
        when shrcd is not null then shrcd in (10, 11)
        when coalesce(sharetype, securitytype, securitysubtype, usincflg, issuertype) is not null
            then coalesce(
                sharetype = 'NS' and securitytype = 'EQTY' and securitysubtype = 'COM'
                and usincflg = 'Y' and issuertype in ('ACOR', 'CORP'),
                true
            )
    end as is_common,
    case
        when exchcd is not null then exchcd in (1, 2, 3, 31, 32, 33)
        when coalesce(primaryexch, conditionaltype, tradingstatusflg) is not null
            then coalesce(
                primaryexch in ('N', 'A', 'Q') and conditionaltype in ('RW', 'NW') and tradingstatusflg = 'A', true
            )
    end as is_trading,
    case
        when exchcd in (1, 31) or primaryexch = 'N' then 1
        when exchcd in (2, 32) or primaryexch = 'A' then 2
        when exchcd in (3, 33) or primaryexch = 'Q' then 3
    end::tinyint as exchange_code,
    {{ sic_code('siccd') }} as sic
{%- endmacro %}


{#
    One description for the rows of a window that repeat each other. Extracts state different sets of flags, so any of
    them can rule a stock out. Where they name different exchanges, the file whose path sorts last stands.
#}
{% macro reconciled_flags(source, window) -%}
    bool_and({{ source }}.is_common) over {{ window }} as is_common,
    bool_and({{ source }}.is_trading) over {{ window }} as is_trading,
    arg_max({{ source }}.exchange_code, ({{ source }}.path, {{ source }}.exchange_code)) over {{ window }} as exchange_code
{%- endmacro %}


{% macro sic_code(column) -%}
    if({{ column }} between 1 and 9999, {{ column }}, null)::smallint
{%- endmacro %}


{% macro exchange_name(code) -%}
    case {{ code }} when 1 then 'NYSE' when 2 then 'AMEX' when 3 then 'Nasdaq' end
{%- endmacro %}


{# A date as one bit of its month. Counting bits finds repeated rows without grouping a huge panel by day. #}
{% macro day_bit(date) -%}
    (1::bigint << day({{ date }}))
{%- endmacro %}


{#
    A panel of stocks with each row's industry on `date`. The panel's own SIC code comes first, and the tables of facts
    fill in the rest. `has_hindsight` marks a row whose industry was not known at the time.
#}
{% macro with_industries(panel, date) -%}
    select
        panel.* replace (
            coalesce(panel.sic, industries.sic) as sic,
            panel.is_simulated or (panel.sic is null and industries.is_simulated is true) as is_simulated
        ),
        coalesce(panel.sic between 6000 and 6999, industries.is_financial) as is_financial,
        panel.sic is null and industries.is_financial is not null and not industries.is_real_time as has_hindsight
    from {{ panel }} as panel
    left join {{ ref('int_stock_industries') }} as industries
        on panel.stock_id = industries.stock_id and {{ date }} between industries.first_date and industries.last_date
{%- endmacro %}
