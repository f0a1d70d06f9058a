"""Made-up logs with known plateaus, written as several data loggers would."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

ROOM = 20.0
OFFSETS = (1.5, -0.5, -1.0)  # of the three evaporator thermocouples from their mean
START = datetime(2025, 1, 2, 23, 40)


def hot_plateau(power):
    return cold_plateau(power) + 3 * power**0.6


def cold_plateau(power):
    return ROOM + 0.05 * power


@dataclass
class Log:
    time: np.ndarray
    power: np.ndarray
    hot: np.ndarray  # three columns, with NaN for a dropout
    cold: np.ndarray

    def columns(self):
        """For the Python package."""
        hot = {f"T{i + 1} [degC]": self.hot[:, i] for i in range(3)}
        cold = {"measured_condenser_temperature [degC]": self.cold}
        return {"time": self.time, "power": self.power, **hot, **cold}


def make_log(steps, seed, *, lag=40, noise=0.1, swing=0.5, period=23, dropouts=0.02, hum=0.003):
    """One row a second. A step is its power and its seconds; the walls follow it with a lag."""
    random = np.random.default_rng(seed)
    hot, cold = [[ROOM]], [[ROOM]]
    for power, seconds in steps:
        left = np.exp(-np.arange(1, seconds + 1) / lag)
        hot.append(hot_plateau(power) + (hot[-1][-1] - hot_plateau(power)) * left)
        cold.append(cold_plateau(power) + (cold[-1][-1] - cold_plateau(power)) * left)
    power = np.repeat(*zip(*steps, strict=True)).astype(float)
    time = np.arange(power.size, dtype=float)
    wave = swing * np.sin(2 * np.pi * (time / period + random.random()))
    walls = (np.concatenate(hot[1:]) + wave)[:, None] + OFFSETS
    walls += random.normal(0, noise, walls.shape)
    walls[random.random(walls.shape) < dropouts] = np.nan
    cold = np.concatenate(cold[1:]) + random.normal(0, noise, time.size)
    return Log(time, power * random.normal(1, hum, time.size), walls, cold)


def _rows(log, form, dead):
    for time, power, hot, cold in zip(log.time, log.power, log.hot, log.cold, strict=True):
        cells = [dead if np.isnan(value) else form(value) for value in (power, *hot, cold)]
        yield time, START + timedelta(seconds=time), cells


def plain(log):
    rows = (f"{at:%H:%M:%S},{','.join(cells)}" for _, at, cells in _rows(log, "{:.3f}".format, ""))
    return "\n".join(["Time,P (W),T1 (°C),T2 (°C),T3 (°C),Tc (°C)", *rows, ""]).encode()


def german(log):
    rows = (
        f"{at:%d.%m.%Y;%H:%M:%S};{';'.join(cells)}"
        for _, at, cells in _rows(log, lambda value: f"{value:.3f}".replace(".", ","), "9999")
    )
    return "\r\n".join(["Datum;Uhrzeit;P;T1;T2;T3;Tc", ";;W;°C;°C;°C;°C", *rows]).encode("cp1252")


def labview(log):
    segment = [
        "Channels\t5\t\t\t\t\t",
        "Samples\t1\t1\t1\t1\t1\t",
        "Date" + "\t2025/01/02" * 5,
        "Time" + "\t23:40:00,015" * 5,
        "Y_Unit_Label\tWatts" + "\tDeg C" * 4,
        "X_Dimension" + "\tTime" * 5,
        "X0" + "\t0,0E+0" * 5,
        "Delta_X" + "\t1,000000" * 5,
        "***End_of_Header***\t\t\t\t\t\t",
        "X_Value\tP\tT1\tT2\tT3\tTc\tComment",
    ]
    rows = [
        "\t".join([f"{time:.3f}", *cells]).replace(".", ",")
        for time, _, cells in _rows(log, "{:.3f}".format, "NaN")
    ]
    top = ["LabVIEW Measurement\t", "Separator\tTab", "Decimal_Separator\t,", "***End_of_Header***"]
    return "\r\n".join([*top, "", *segment, *rows[:500], "", *segment, *rows[500:], ""]).encode()


def benchlink(log):
    channels = list(zip(range(101, 106), ["P", "T1", "T2", "T3", "Tc"], "WCCCC", strict=True))
    lines = [
        "Name:,Data Instr",
        "Acquisition Date:,1/2/2025 11:40:00 PM",
        "Total Channels:,5",
        "Channel,Name,Function,Range,Resolution,AdvSettings,Scale,Gain,Offset,Label,Test,Low,High",
        *(
            f"{n},{name},Temp (Type K),None,C,,False,1,0,{unit},Off,0,1"
            for n, name, unit in channels
        ),
        "Scan  Control:,Start Action:,Immediately,Stop Action:,User Terminated",
        "Scan,Time," + ",".join(f"{n} <{name}> ({unit}),Alarm {n}" for n, name, unit in channels),
        *(
            f"{time + 1:.0f},{at.month}/{at.day}/{at:%Y %H:%M:%S}:015,{',0,'.join(cells)},0"
            for time, at, cells in _rows(log, "{:.3f}".format, "+9.90000000E+37")
        ),
    ]
    return "\r\n".join(lines).encode("utf-16")


def graphtec(log):
    lines = [
        'Vendor,"GRAPHTEC Corporation"',
        'Model,"GL240"',
        "Sampling interval,1s",
        "AMP settings",
        "CH,Signal name,Input,Range,Filter,Span",
        *(f'{name},"",TEMP,TC_K,Off,200,0,[degC]' for name in ["P", "T1", "T2", "T3", "Tc"]),
        "Data",
        "Number,Date&Time,ms,P,T1,T2,T3,Tc,Alarm1-10,AlarmOut",
        "NO.,Time,ms,W,degC,degC,degC,degC,A1234567890,A1234",
        *(
            f"{time + 1:.0f},{at:%Y/%m/%d %H:%M:%S},0,{','.join(cells)},LLLLLLLLLL,LLLL"
            for time, at, cells in _rows(log, "+{:7.3f}".format, " BURNOUT")
        ),
    ]
    return "\r\n".join(lines).encode()


LAYOUTS = [plain, german, labview, benchlink, graphtec]
COLUMNS = [
    *("--column", "power=P"),
    *("--column", "measured_evaporator_temperature=T1,T2,T3"),
    *("--column", "measured_condenser_temperature=Tc"),
]
