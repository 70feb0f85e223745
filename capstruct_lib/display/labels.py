"""Every label that a table, plot or workbook shows, in English and in Spanish.

The Spanish terms are those of the main paper's Spanish edition.
"""

from ..errors import InputError

LANGUAGES = ("en", "es")

CATALOGUE = {
    "year": ("Year", "Año"),
    "fcf": ("Free cash flow, FCF", "Flujo de caja libre, FCL"),
    "ku": ("Unlevered cost of equity, Ku", "Costo del patrimonio sin deuda, Ku"),
    "kd": ("Cost of debt, Kd", "Costo de la deuda, Kd"),
    "tax": ("Tax rate, T", "Tasa de impuestos, T"),
    "risk_free": ("Risk-free rate, Rf", "Tasa libre de riesgo, Rf"),
    "growth": ("Growth, g", "Crecimiento, g"),
    "debt_growth": ("Growth of debt", "Crecimiento de la deuda"),
    "terminal_value": ("Terminal value", "Valor terminal"),
    "outlay": ("Outlay", "Inversión inicial"),
    "npv": ("NPV", "VPN"),
    "unlevered_value": ("Unlevered value, VU", "Valor sin deuda, VU"),
    "tax_shield_value": ("Value of tax shields, VTS", "Valor del ahorro en impuestos, VAI"),
    "levered_value": ("Levered value, VL", "Valor con deuda, VL"),
    "debt": ("Debt, D", "Deuda, D"),
    "book_debt": ("Book debt, N", "Deuda en libros, N"),
    "equity": ("Equity, E", "Patrimonio, P"),
    "leverage": ("Leverage, D%", "Endeudamiento, D%"),
    "interest": ("Interest", "Intereses"),
    "tax_shield": ("Tax shield, TS", "Ahorro en impuestos, AI"),
    "cfd": ("Cash flow to debt, CFD", "Flujo de caja de la deuda, FCD"),
    "cfe": ("Cash flow to equity, CFE", "Flujo de caja del accionista, FCA"),
    "ccf": ("Capital cash flow, CCF", "Flujo de caja de capital, FCC"),
    "ke": ("Cost of equity, Ke", "Costo del patrimonio, Ke"),
    "wacc": ("WACC", "CPPC"),
    "wacc_ccf": ("WACC for CCF", "CPPC para el FCC"),
    "method.apv": ("APV: VU + VTS", "VPA: VU + VAI"),
    "method.cfe": ("CFE at Ke, plus debt", "FCA a Ke, más la deuda"),
    "method.ccf": ("CCF at its WACC", "FCC a su CPPC"),
    "method.wacc": ("FCF at textbook WACC", "FCL al CPPC tradicional"),
    "method.wacc_general": ("FCF at general WACC", "FCL al CPPC general"),
    "methods.gap": ("Largest gap", "Mayor diferencia"),
    "title.forecast": ("The forecast", "La proyección"),
    "title.valuation": ('Valuation under theory "{theory}"', 'Valoración con la teoría "{theory}"'),
    "title.methods": (
        'Levered value by five methods, under theory "{theory}"',
        'Valor con deuda por cinco métodos, con la teoría "{theory}"',
    ),
    "batch.mean": (
        "Means of {valid} valid scenarios, out of {count}.",
        "Promedios de {valid} escenarios válidos, de un total de {count}.",
    ),
}


def label(key: str, lang: str = "en", **fields: object) -> str:
    """The catalogue's text for `key`, with its fields filled in."""
    if lang not in LANGUAGES:
        raise InputError(f'lang is {lang!r}. Choose "en" or "es".')
    return CATALOGUE[key][LANGUAGES.index(lang)].format(**fields)


def number(value: float, spec: str = ",.2f", lang: str = "en") -> str:
    """A number in a format such as ",.2f" or ".2%". Ties round away from zero, as in print."""
    # The nudge also keeps a tie from flipping with the last bit of the arithmetic.
    text = format(value * (1 + 2e-13), "z" + spec)
    return text.translate(str.maketrans(",.", ".,")) if lang == "es" else text
