"""States and provinces, as contests abbreviate them."""


def _table(text: str) -> dict[str, str]:
    return {code: name for item in text.split(",") for code, name in [item.strip().split(" ", 1)]}


STATES = _table(
    """AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut,
    DE Delaware, DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois,
    IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts,
    MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada,
    NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota, OH Ohio,
    OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota,
    TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington, WV West Virginia, WI Wisconsin,
    WY Wyoming"""
)
PROVINCES = _table(
    """AB Alberta, BC British Columbia, MB Manitoba, NB New Brunswick, NL Newfoundland and Labrador,
    NS Nova Scotia, NT Northwest Territories, NU Nunavut, ON Ontario, PE Prince Edward Island, QC Quebec,
    SK Saskatchewan, YT Yukon"""
)
ITU_REGIONS = {f"R{number}": f"ITU Region {number}" for number in (1, 2, 3)}
OTHER_SPELLINGS = {"NEWFOUNDLAND": "NL", "LABRADOR": "NL", "PEI": "PE", "PQ": "QC", "WASHINGTONDC": "DC"}
# Some sponsors count the two halves of NL apart.
PARTS_OF_PROVINCES = {"NF": "Newfoundland", "LB": "Labrador"}
_CALL_DISTRICTS = (
    "CO IA KS MN MO NE ND SD, CT MA ME NH RI VT, NJ NY, DC DE MD PA, AL FL GA KY NC SC TN VA, "
    "AR LA MS NM OK TX, CA HI, AK AZ ID MT NV OR UT WA WY, MI OH WV, IL IN WI"
)
CALL_DISTRICT = {state: str(n) for n, each in enumerate(_CALL_DISTRICTS.split(",")) for state in each.split()}
