"""A small day of orders, vehicles and a plan, as a workbook or CSV files for a user to overwrite with their own."""

import csv
import io
from datetime import time

# Every header states its unit and its meaning, so that the tables leave nothing in doubt.
_TABLES = {
    "Orders": """\
Order ID,Latitude,Longitude,Order type,Shipment,Weight (kg),Pallets,Service time (min),\
Service time for Lorry (min),Earliest start,Latest start,Earliest start 2,Latest start 2,Skills,Required vehicle,\
First/Last,Never directly after,Penalty,Notes
Bakery,52.531,13.385,delivery,,120,1,10,,08:00,09:00,,,,,first,,,Before the shop opens
Clinic,52.526,13.377,delivery,,40,1,10,,08:00,10:00,14:00,16:00,cooled,,,,,Either window will do
School,52.499,13.418,delivery,,300,1,15,25,09:00,12:00,,,,,,Foundry,,The lorry must park outside
Foundry,52.471,13.459,pickup,Castings,900,3,20,,08:30,11:00,,,tail lift,,,,,Goes to the workshop
Workshop,52.489,13.352,delivery,Castings,900,3,20,,10:00,15:00,,,,Lorry,,,,
Kiosk,52.548,13.413,delivery,,15,0,5,,,,,,,,,,40,May be left out at this price
""",
    "Vehicles": """\
Vehicle ID,Count,Capacity (kg),Capacity (pallets),Shift start,Shift end,Start latitude,Start longitude,End latitude,\
End longitude,Speed (km/h),Skills,Fixed cost,Cost per km,Cost per hour,Max duration (h),Max distance (km),Max orders,\
Break earliest start,Break latest start,Break duration (min)
Van,2,800,3,07:30,16:00,52.510,13.390,52.510,13.390,30,cooled,40,0.3,25,8,150,20,11:30,13:00,30
Lorry,1,4000,10,08:00,17:00,52.510,13.390,52.510,13.390,25,tail lift,90,0.8,30,9,,,11:30,13:00,45
""",
    "Plan": """\
Vehicle,Stop,Order ID
Van 1,1,Bakery
Van 1,2,Clinic
Van 1,3,Kiosk
Van 1,4,School
Lorry,1,Foundry
Lorry,2,Workshop
""",
}


def template_csvs() -> dict[str, bytes]:
    """Under "orders", "vehicles" and "plan"."""
    return {name.lower(): text.encode() for name, text in _TABLES.items()}


def template_workbook() -> bytes:
    import openpyxl  # it takes a while to import
    from openpyxl.styles import Font

    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for name, text in _TABLES.items():
        sheet = book.create_sheet(name)
        for row in csv.reader(text.splitlines()):
            sheet.append(list(map(_typed, row)))
        for header, *cells in sheet.columns:
            header.font = Font(bold=True)
            width = max(len(str(each.value or "")) for each in (header, *cells))
            sheet.column_dimensions[header.column_letter].width = width + 2
            for cell in (each for each in cells if isinstance(each.value, time)):
                cell.number_format = "hh:mm"
        sheet.freeze_panes = "B2"
    book.save(file)
    return file.getvalue()


def _typed(cell: str) -> str | float | time | None:
    if not cell[:1].isdigit():
        return cell or None
    return time.fromisoformat(cell) if ":" in cell else float(cell)
