{#
    The one rule that turns a ticker or a file's name into an asset id: upper case, without a vendor's marks, and with
    one name for each index. Python uses these macros too, through tailhouse.readers.asset_ids.
#}
{% macro asset_id(symbol) -%}
    {%- set marks = [
        ['_(us|uk|de|jp|hk|hu)_d$', '.\\1'],
        ['_d$', ''],
        ['(?i)^([A-Z0-9]+)[.](O|OQ|N|K|P)$', '\\1'],
        ['(?i)^[$^._]|[.]US$|[-_ ](DAILY|HISTORY|(HISTORICAL[-_ ]?)?(PRICES?|DATA)|(ETF )?STOCK PRICE HISTORY)$', ''],
    ] -%}
    regexp_replace(
        regexp_replace(
            {{ without_marks(symbol, marks) }},
            '^(GSPC|INX|SPX INDEX|S&PCOMP|S&?P[-_ ]?500([-_ ](INDEX|COMPOSITE))?)$', 'SPX'
        ),
        '^(VIXCLS|VIX INDEX|CBOE VOLATILITY INDEX)$', 'VIX'
    )
{%- endmacro %}


{# A series keeps its publisher's code, such as VIXCLS, and loses only the marks of a vendor that passed it on. #}
{% macro series_id(name) -%}
    {{ without_marks(name, []) }}
{%- endmacro %}


{#
    The name in upper case, with single spaces, and without Quandl's prefix, Bloomberg's market sector and some further
    marks. `Index` must be spelled as Bloomberg does, after a code in capitals, so that `Bond Index` stays whole.
#}
{% macro without_marks(name, further) -%}
    {%- set marks = [
        ['[\\s\\p{Z}]+', ' '],
        ['^ | $', ''],
        ['^(FRED|WIKI|EOD|YAHOO|CBOE)[-/](INDEX_)?| - (Value|Close|Adj[.] Close)$', ''],
        ['^([A-Z0-9]+)[ _]Index$', '\\1'],
        ['(?i)[ _](U[ANPQRSW][ _]Equity|Curncy|Comdty)$', ''],
        ['(?i)^(\\S+ [A-Z]{2}) Equity$', '\\1'],
    ] + further -%}
    upper(if(
        regexp_full_match({{ name }}, '[A-Za-z0-9]*'),
        {{ name }},
        {{ 'regexp_replace(' * marks | length }}{{ name }}
        {%- for pattern, replacement in marks %}, '{{ pattern }}', '{{ replacement }}', 'g'){% endfor %}
    ))
{%- endmacro %}
