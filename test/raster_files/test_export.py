"""grid2raster."""
import glob
import os
import resource
import signal
import subprocess
import time

import netCDF4
import numpy as np
from osgeo import gdal

from support import CODES, PLAIN, Case, nc, tif, to_degrees

BYTES = np.arange(200, dtype='u1').reshape(10, 20)
SOURCE_GRID = '--extent', '0,40,20,50', '--resolution', '1'


def values(file: gdal.Dataset, number: int = 1) -> np.ndarray:
    """With NaN where GDAL finds no data."""
    band = file.GetRasterBand(number)
    return np.where(band.GetMaskBand().ReadAsArray() > 0, band.ReadAsArray(), np.nan)


class Export(Case):
    def export(self, name: str, *arguments: str, table: str = 't') -> gdal.Dataset:
        run = subprocess.run(['grid2raster', '-q', '--overwrite', *arguments, table, name],
                             stderr=subprocess.PIPE, text=True)
        self.assertEqual((run.returncode, run.stderr), (0, ''))
        return gdal.Open(name)

    def fails(self, words: str, *arguments: str, **options: object) -> None:
        before = sorted(os.listdir())
        run = subprocess.run(['grid2raster', *arguments], stderr=subprocess.PIPE, text=True, **options)
        self.assertIn(run.returncode, (1, 2), run.stderr)
        self.assertIn(words, run.stderr)
        self.assertEqual(sorted(os.listdir()), before)

    def test_the_source_comes_back_in_each_format(self) -> None:
        self.load('--method', 'nearest', '--level', 9, tif('a.tif', BYTES))
        for name, driver in ('b.tif', 'GTiff'), ('b.cog.tif', 'GTiff'), ('b.PNG', 'PNG'), ('b.nc', 'netCDF'):
            with self.subTest(name):
                file = self.export(name, *SOURCE_GRID)
                self.assertEqual(file.GetDriver().ShortName, driver)
                self.assertEqual(file.GetMetadataItem('LAYOUT', 'IMAGE_STRUCTURE') == 'COG', 'cog' in name)
                self.assertEqual(file.GetGeoTransform(), (0, 1, 0, 50, 0, -1))
                self.assertTrue(file.GetSpatialRef().IsGeographic())
                self.assertEqual(file.GetRasterBand(1).DataType, gdal.GDT_Byte)
                np.testing.assert_array_equal(values(file), BYTES)
                wider = self.export('w' + name, '--extent', '-1', '40', '20', '50', '--resolution', '1')
                self.assertTrue(np.isnan(values(wider)[:, 0]).all())

    def test_formats_that_could_lose_detail_do_not(self) -> None:
        self.load('--method', 'nearest', '--level', 9, tif('a.tif', BYTES))
        options = '--band', '1,1,1', '--extent', '1,41,5,45', '--resolution', str(4 / 256)
        wanted = values(self.export('b.tif', *options))
        for name in 'b.jp2', 'b.webp', 'b.gpkg':
            with self.subTest(name):
                np.testing.assert_array_equal(values(self.export(name, *options)), wanted)

    def test_formats_that_change_values_say_so(self) -> None:
        for pixels, name, bands, words in ((BYTES / 7, 'c.kmz', '1', 'changed'),
                                           (BYTES / 7, 'c.grb2', '1', 'changed'),
                                           (BYTES, 'c.jpg', '1', 'changed'),
                                           (BYTES / 7, 'c.xyz', '1,1,1', '1 of the 3')):
            with self.subTest(name):
                self.load('--method', 'nearest', '--level', 9, tif('a.tif', pixels))
                run = subprocess.run(['grid2raster', '-q', '--band', bands, *SOURCE_GRID, 't', name],
                                     stderr=subprocess.PIPE, text=True, check=True)
                self.assertIn(words, run.stderr)
        self.export('c.img', '--extent', '-1,40,20,50', '--resolution', '1')

    def test_the_default_extent_is_snug(self) -> None:
        self.load('--method', 'sum', tif('a.tif', np.ones((10, 20)), 170, 10))
        file = self.export('b.tif', '--srs', '3857')
        self.assertLess(file.RasterXSize * file.GetGeoTransform()[1], 3e6)
        self.assertAlmostEqual(np.nansum(values(file)), 200, 5)
        self.load('--method', 'sum', '--level', 4, tif('globe.tif', np.ones((9, 18)), -180, 90, 20))
        for srs in 'OGC:CRS84', 'EPSG:4269':
            file = self.export('b.tif', '--srs', srs)
            np.testing.assert_allclose(file.GetGeoTransform(), (-180, 5.625, 0, 90, 0, -5.625))
            self.assertEqual(values(file).shape, (32, 64))

    def test_each_pixel_has_its_cell_and_all_the_data_shows(self) -> None:
        for grid, west, srs in (('qtm', -10, '4326'), ('authalic', 170, '4326'), ('qtm', 0, 'EPSG:3035'),
                                ('authalic', 0, 'EPSG:3857')):
            with self.subTest(grid=grid, srs=srs):
                self.load('--grid', grid, tif('a.tif', CODES, west))
                file = self.export('b.tif', '--srs', srs)
                x, width, _, y, _, height = file.GetGeoTransform()
                # With a border of pixels beyond the file.
                columns, rows = np.arange(-.5, file.RasterXSize + 1), np.arange(-.5, file.RasterYSize + 1)
                x, y = np.broadcast_arrays(x + width * columns, y + height * rows[:, None])
                lon, lat = (x, y) if srs == '4326' else to_degrees(srs, x, y)
                padded = np.pad(values(file), 1, constant_values=np.nan)
                np.testing.assert_array_equal(padded, self.at(lon, lat))
                self.assertGreater(np.isfinite(values(file)).mean(), .5)

    def test_sums_keep_their_total(self) -> None:
        counts = np.arange(1., 163).reshape(9, 18)
        for grid in 'qtm', 'authalic':
            self.load('--grid', grid, '--method', 'sum', tif('globe.tif', counts, -180, 90, 20))
            for options in (), ('--resolution', '7'), ('--resolution', '1.1,50'), ('--srs', '6933'):
                self.assertAlmostEqual(np.nansum(values(self.export('b.tif', *options))) / counts.sum(), 1, 8)
            self.load('--grid', grid, '--method', 'sum', tif('a.tif', counts, 171, 50))
            for options in (), ('--srs', '32660'), ('--srs', '3857', '--resolution', '3e5'):
                self.assertAlmostEqual(np.nansum(values(self.export('b.tif', *options))) / counts.sum(), 1, 7)
        # And their places: a pixel of the source loses only a little along its edges.
        self.load('--method', 'sum', '--level', 11, tif('a.tif', counts[:2, :2] + 100))
        np.testing.assert_allclose(values(self.export('b.tif', '--extent', '0,48,2,50', '--resolution', '1')),
                                   counts[:2, :2] + 100, rtol=.03)

    def test_a_total_that_the_map_cannot_hold_is_told(self) -> None:
        self.load('--method', 'sum', tif('a.tif', np.ones((4, 4)), 0, 90, 5))
        said = subprocess.run(['grid2raster', '--srs', '3857', 't', 'b.tif'],
                              stderr=subprocess.PIPE, text=True)
        self.assertIn("but the archive's is 1", said.stderr)

    def test_no_value_is_taken_for_a_gap(self) -> None:
        for kind, pair, wanted in (('u1', (0, 255), gdal.GDT_Int16), ('u1', (1, 255), gdal.GDT_Byte),
                                   ('i2', (-32768, 0), gdal.GDT_Int16),
                                   ('u4', (0, 2**32 - 1), gdal.GDT_Float64)):
            self.load('--method', 'nearest', '--level', 9, tif('a.tif', np.array([pair], kind)))
            file = self.export('b.tif', '--extent', '0,49,3,50', '--resolution', '1')
            self.assertEqual(file.GetRasterBand(1).DataType, wanted)
            np.testing.assert_array_equal(values(file), [[*pair, np.nan]])

    def test_names_units_bands_and_steps(self) -> None:
        axes = {'time': ([0., 1], {'units': 'days since 2020-01-01'}), **PLAIN}
        steps = np.stack([CODES, CODES + 1])
        nc('a.nc', axes, steps, {'units': 'K', 'long_name': 'heat'}, variable='sst',
           more={'wind': (-steps, list(axes), {'units': 'm/s'})})
        self.load('--time', '--variable', 'sst,wind', '--level', 9, 'a.nc')
        file = self.export('b.tif', '--time', '2020-01-02', '--band', '2,1', *SOURCE_GRID)
        self.assertEqual([(b.GetDescription(), b.GetUnitType()) for b in map(file.GetRasterBand, (1, 2))],
                         [('wind', 'm/s'), ('sst', 'K')])
        np.testing.assert_array_equal(values(file, 2), CODES[::-1] + 1)
        self.export('b.nc', '--time', '2020-01-01T01:00+01', *SOURCE_GRID)
        with netCDF4.Dataset('b.nc') as back:
            named = {name.rstrip('12'): variable for name, variable in back.variables.items()}
            self.assertEqual([(named[name].units, named[name].long_name) for name in ('sst', 'wind')],
                             [('K', 'heat'), ('m/s', 'wind')])
            np.testing.assert_array_equal(named['wind'][:], -CODES)
        self.fails('from 2020-01-01 00:00:00+00 to 2020-01-02', 't', 'c.tif')
        self.fails('no step at "2021-01-01"', '--time', '2021-01-01', 't', 'c.tif')
        self.fails('invalid input syntax', '--time', "'; DROP TABLE t; --", 't', 'c.tif')

    def test_refusals_leave_nothing(self) -> None:
        self.load(tif('a.tif', CODES))
        self.fails('"a.tif" already exists', 't', 'a.tif')
        np.testing.assert_array_equal(gdal.Open('a.tif').ReadAsArray(), CODES)
        for words, *arguments in (
                ('a table and a file', 't'), ('does not exist', 'no"; such', 'b.tif'),
                ('not an image archive', 'spatial_ref_sys', 'b.tif'), ('no format', 't', 'b.vrt'),
                ('No such file', 't', 'no/b.tif'), ('type Float32', 't', 'b.png'),
                ('no band 2', '--band', '2', 't', 'b.tif'),
                ('no column time', '--time', '2020-01-01', 't', 'b.tif'),
                ('invalid extent', '--extent', '0,5,1,4', 't', 'b.tif'),
                ('invalid extent', '--extent', '0,0,1e6,1e6', 't', 'b.tif'),
                ('invalid resolution', '--resolution', '0', 't', 'b.tif'),
                ('over the limit', '--resolution', '1e-300', 't', 'b.tif'),
                ('invalid reference system', '--srs', 'nowhere', 't', 'b.tif')):
            with self.subTest(words):
                self.fails(words, *arguments)
        self.fails('could not write', '--resolution', '.02', 't', 'b.tif',
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))

    def test_an_interrupt_leaves_the_earlier_file(self) -> None:
        self.load(tif('a.tif', CODES))
        with subprocess.Popen(['grid2raster', '--overwrite', '--resolution', '2e-4', 't', 'a.tif'],
                              stderr=subprocess.PIPE, text=True) as run:
            while run.poll() is None and not any(files for _, _, files in list(os.walk('.'))[1:]):
                time.sleep(.01)
            run.terminate()
            self.assertIn('interrupted', run.communicate()[1])
        self.assertEqual((run.returncode, os.listdir()), (-signal.SIGTERM, ['a.tif']))
        np.testing.assert_array_equal(gdal.Open('a.tif').ReadAsArray(), CODES)

    def interrupt(self, name: str, resolution: str, awaited: str, **options: object) -> None:
        """As soon as the hidden folder has the awaited file."""
        before = sorted(os.listdir())
        with subprocess.Popen(['grid2raster', '--resolution', resolution, 't', name],
                              stderr=subprocess.PIPE, text=True, **options) as run:
            while run.poll() is None and not glob.glob(f'.grid2raster.*/{awaited}'):
                time.sleep(.002)
            run.terminate()
            self.assertIn('interrupted', run.communicate()[1])
        self.assertEqual((run.returncode, sorted(os.listdir())), (-signal.SIGTERM, before))

    def test_an_interrupt_among_many_small_files(self) -> None:
        self.load(tif('a.tif', BYTES))
        self.interrupt('b.zarr', '.002', 'b.zarr/*/1.0')

    def test_an_interrupt_where_a_library_has_started_a_thread(self) -> None:
        """As OpenBLAS does, if GDAL is linked with it. A plug-in of GDAL's stands in for it."""
        command = 'cc', '-shared', '-fPIC', '-o', 'gdal_idle.so', '-xc', '-'
        subprocess.run(command, check=True, text=True, input="""
            #include <pthread.h>
            #include <unistd.h>
            static void* idle(void* unused) { for (;;) pause(); }
            void GDALRegisterMe(void) { pthread_t thread; pthread_create(&thread, 0, idle, 0); }""")
        self.load(tif('a.tif', BYTES))
        self.interrupt('b.tif', '2e-4', 'b.tif', env={**os.environ, 'GDAL_DRIVER_PATH': os.getcwd()})

    def test_messages_that_nobody_reads(self) -> None:
        self.load(tif('a.tif', BYTES))
        reader, writer = os.pipe()
        os.close(reader)
        run = subprocess.run(['grid2raster', 't', 'b.tif'], stderr=writer)
        os.close(writer)
        self.assertEqual((run.returncode, sorted(os.listdir())), (0, ['a.tif', 'b.tif']))
